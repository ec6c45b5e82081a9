package output

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestModeAndLinksSurvive(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	relative, err := filepath.Rel(filepath.Dir(link), target)
	require.NoError(t, err)
	require.NoError(t, os.Symlink(relative, link))
	require.NoError(t, WriteFile(link, text("through a dangling link")))
	require.NoError(t, os.Chmod(target, 0o662))
	require.NoError(t, WriteFile(link, text("new")))
	assertOnly(t, target, "new")
	info, err := os.Stat(target)
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o662), info.Mode())
}

func TestWriteProtection(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may write anywhere")
	}
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o444))
	assert.ErrorIs(t, WriteFile(path, text("new")), os.ErrPermission)
	assertOnly(t, path, "old")
	locked := filepath.Join(t.TempDir(), "locked")
	require.NoError(t, os.Mkdir(locked, 0o555))
	assert.ErrorIs(t, CheckFile(filepath.Join(locked, "f")), os.ErrPermission)
}

// A limit on the size of files stands in for a disk that fills up.
func TestFullDiskLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, WriteFile(path, text("old")))
	var limit syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1000, Max: limit.Max}))
	err := WriteFile(path, text(strings.Repeat("x", 2000)))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Max: limit.Max}))
	early := CheckFile(path)
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	assert.ErrorIs(t, early, syscall.EFBIG)
	assert.EqualError(t, err, "cannot write "+path+": file too large")
	assertOnly(t, path, "old")
}

func TestFIFOIsWrittenDirectly(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	require.NoError(t, syscall.Mkfifo(fifo, 0o600))
	require.NoError(t, CheckFile(fifo)) // with no reader yet, opening it would block
	r, err := os.OpenFile(fifo, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	require.NoError(t, err)
	defer r.Close()
	require.NoError(t, WriteFile(fifo, text("piped")))
	got, err := io.ReadAll(r)
	require.NoError(t, err)
	assert.Equal(t, "piped", string(got))
}

// This is what /dev/stdout leads to when the shell has redirected it to a file.
func TestOpenDescriptorIsAppendedTo(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	file, err := os.Create(path)
	require.NoError(t, err)
	defer file.Close()
	require.NoError(t, text("before ")(file))
	require.NoError(t, WriteFile(fmt.Sprint("/dev/fd/", file.Fd()), text("result")))
	assertOnly(t, path, "before result")
}

func TestAFileHasOneLock(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Symlink("f", "link"))
	require.NoError(t, os.WriteFile(".f"+lockMark, nil, 0o666), "as a killed run leaves it")
	release, ok := LockFile("f")
	require.True(t, ok)
	require.NoError(t, cmp.Or(CheckFile("f"), WriteFile("f", text("new"))))
	for _, name := range []string{"f", "./f", "link"} {
		_, ok := LockFile(name)
		assert.False(t, ok, name)
	}
	release()
	release, ok = LockFile("link")
	require.True(t, ok)
	release()
	require.NoError(t, os.Remove("link"))
	assertOnly(t, "f", "new")
}

func TestOnlyAKilledRunsTemporaryFilesAreRemoved(t *testing.T) {
	t.Chdir(t.TempDir())
	abandoned, others := ".f"+tempMark+"AAAAAAAA", ".f2"+tempMark+"AAAAAAAA"
	for _, name := range []string{abandoned, others} {
		require.NoError(t, os.WriteFile(name, nil, 0o600))
	}
	require.NoError(t, WriteFile("f", func(io.Writer) error { return CheckFile("f") }), "a file being written stays")
	assert.NoFileExists(t, abandoned)
	assert.FileExists(t, others)
}

func TestWritersOfOneFileLeaveEachOtherAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	first, err := locate("f")
	require.NoError(t, err)
	_, discard, err := first.createTemp()
	require.NoError(t, err)
	require.NoError(t, WriteFile("f", func(w io.Writer) error {
		discard() // the first writer ends, and a third begins
		return errors.Join(CheckFile("f"), text("second")(w))
	}))
	assertOnly(t, "f", "second")
}

func TestStickyFolder(t *testing.T) {
	dir := t.TempDir()
	path, stranger := filepath.Join(dir, "f"), os.Geteuid()+1
	require.NoError(t, WriteFile(path, text("old")))
	dest, err := locate(path)
	require.NoError(t, err)
	assert.NoError(t, dest.checkReplaceable(stranger))
	require.NoError(t, os.Chmod(dir, 0o777|os.ModeSticky))
	assert.ErrorContains(t, dest.checkReplaceable(stranger), "another user's file in a sticky folder")
	assert.NoError(t, CheckFile(path))
}
