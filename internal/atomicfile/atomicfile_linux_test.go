package atomicfile

import (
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

// A limit on the size of files stands in for a disk that fills up.
func TestFullDiskLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, Write(path, text("old")))
	var limit syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1000, Max: limit.Max}))
	err := Write(path, text(strings.Repeat("x", 2000)))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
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
