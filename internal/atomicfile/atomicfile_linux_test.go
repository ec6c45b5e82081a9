package atomicfile

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestModeAndLinksSurvive(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	relative, err := filepath.Rel(filepath.Dir(link), target)
	require.NoError(t, err)
	require.NoError(t, os.Symlink(relative, link))
	require.NoError(t, Write(link, text("through a dangling link")))
	require.NoError(t, os.Chmod(target, 0o662))
	require.NoError(t, Write(link, text("new")))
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
	assert.ErrorIs(t, Write(path, text("new")), os.ErrPermission)
	assertOnly(t, path, "old")
	locked := filepath.Join(t.TempDir(), "locked")
	require.NoError(t, os.Mkdir(locked, 0o555))
	assert.ErrorIs(t, Check(filepath.Join(locked, "f")), os.ErrPermission)
}

func TestStickyFolder(t *testing.T) {
	dir := t.TempDir()
	path, stranger := filepath.Join(dir, "f"), os.Geteuid()+1
	require.NoError(t, Write(path, text("old")))
	dest, err := locate(path)
	require.NoError(t, err)
	assert.NoError(t, dest.checkReplaceable(stranger))
	require.NoError(t, os.Chmod(dir, 0o777|os.ModeSticky))
	assert.ErrorContains(t, dest.checkReplaceable(stranger), "another user's file in a sticky folder")
	assert.NoError(t, Check(path))
}

func TestCheckClearsOnlyAbandonedFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	name := func(host, target string) string { return ".drw-" + host + "-" + tag(target) + "-AAAAAAAAAAAA.tmp" }
	old, yesterday := ".drw-BBBBBBBBBBBB.tmp", time.Now().Add(-25*time.Hour)
	kept := map[string]bool{
		name(hostTag(), "other"): false, name(tag("far"), "f"): false, old: false,
		name(tag("far"), "other"): true, ".drw-CCCCCCCCCCCC.tmp": true, ".drw-notes.tmp": true,
	}
	for name := range kept {
		require.NoError(t, os.WriteFile(name, nil, 0o600))
	}
	require.NoError(t, os.Chtimes(old, yesterday, yesterday))
	require.NoError(t, Write("f", func(io.Writer) error { return Check("f") }), "a file being written stays")
	for name, want := range kept {
		_, err := os.Stat(name)
		assert.Equal(t, want, err == nil, name)
	}
}

// A limit on the size of files stands in for a disk that fills up.
func TestFullDiskLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, Write(path, text("old")))
	var limit syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1000, Max: limit.Max}))
	err := Write(path, text(strings.Repeat("x", 2000)))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Max: limit.Max}))
	early := Check(path)
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	assert.ErrorIs(t, early, syscall.EFBIG)
	assert.EqualError(t, err, "cannot write "+path+": file too large")
	assertOnly(t, path, "old")
}

func TestFIFOIsWrittenDirectly(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	require.NoError(t, syscall.Mkfifo(fifo, 0o600))
	require.NoError(t, Check(fifo)) // with no reader yet, opening it would block
	r, err := os.OpenFile(fifo, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	require.NoError(t, err)
	defer r.Close()
	require.NoError(t, Write(fifo, text("piped")))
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
	require.NoError(t, Write(fmt.Sprint("/dev/fd/", file.Fd()), text("result")))
	assertOnly(t, path, "before result")
}

// On SMB a lock refuses every write through another open file. Only the holder of a lock
// can take it a second time.
func TestTheDescriptorThatWritesHasTheLock(t *testing.T) {
	dest, err := locate(filepath.Join(t.TempDir(), "f"))
	require.NoError(t, err)
	temp, err := dest.createTemp()
	require.NoError(t, err)
	defer temp.discard()
	other, err := os.OpenFile(temp.Name(), os.O_WRONLY, 0)
	require.NoError(t, err)
	defer other.Close()
	assert.ErrorIs(t, lock(other), errLocked)
	assert.NoError(t, lock(temp.File))
	require.NoError(t, temp.Close())
	assert.ErrorIs(t, lock(other), errLocked, "until it is renamed")
}

func TestAFileHasOneClaim(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Symlink("f", "link"))
	require.NoError(t, os.WriteFile(".f"+claimSuffix, nil, 0o444), "as a killed run leaves it")
	require.NoError(t, os.WriteFile(".g"+claimSuffix, nil, 0o666))
	release, ok := Claim("f")
	require.True(t, ok)
	require.NoError(t, cmp.Or(Check("f"), Write("f", text("new"))))
	for _, name := range []string{"f", "./f", "link"} {
		_, ok := Claim(name)
		assert.False(t, ok, name)
	}
	release()
	release, ok = Claim("link")
	require.True(t, ok)
	release()
	require.NoError(t, os.Remove("link"))
	assertOnly(t, "f", "new")
}
