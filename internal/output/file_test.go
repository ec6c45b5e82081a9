package output

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

// assertOnly asserts that path holds want and is alone in its folder.
func assertOnly(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, string(got))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

func TestWriteReplacesWholeOrNotAtAll(t *testing.T) {
	t.Chdir(t.TempDir())
	path := strings.Repeat("n", 255)
	require.NoError(t, WriteFile(path, text("first")))
	require.NoError(t, WriteFile(path, text("old")))
	assertOnly(t, path, "old")

	failure := errors.New("no more")
	assert.Equal(t, failure, WriteFile(path, func(w io.Writer) error {
		require.NoError(t, text(strings.Repeat("x", 1<<20))(w))
		return failure
	}))
	assert.Panics(t, func() { _ = WriteFile(path, func(io.Writer) error { panic(failure) }) })
	assertOnly(t, path, "old")
}

func TestCheck(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "old")
	require.NoError(t, WriteFile(path, text("old")))
	assert.NoError(t, CheckFile(path))
	assert.NoError(t, CheckFile(filepath.Join(dir, "new")))
	assert.NoError(t, CheckFile(os.DevNull))
	assertOnly(t, path, "old")

	assert.EqualError(t, CheckFile(dir), "cannot write "+dir+": it is a folder")
	assert.ErrorContains(t, CheckFile(filepath.Join(dir, "absent", "f")), "the folder "+filepath.Join(dir, "absent")+" does not exist")
	assert.Error(t, CheckFile(filepath.Join(path, "f")))
	assert.ErrorContains(t, CheckFile(""), "empty")
}
