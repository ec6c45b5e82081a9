// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports whether [Write] could create or replace path, so that a long run
// does not end in a mistyped folder or on a disk that was full from the start. It
// leaves nothing behind, and removes what killed runs left in the folder.
func Check(path string) error {
	dest, err := locate(path)
	switch {
	case err != nil:
		return describe(path, err)
	case dest.direct:
		return describe(path, checkWritable(path))
	}
	if err := dest.checkReplaceable(os.Geteuid()); err != nil {
		return describe(path, err)
	}
	clearAbandoned(filepath.Dir(dest.path), filepath.Base(dest.path))
	temp, err := dest.createTemp()
	if err != nil {
		return describe(path, err)
	}
	defer temp.discard()
	_, err = temp.Write([]byte{0})
	return describe(path, err)
}

// Write calls fill with a buffered writer and, once all its bytes are on disk,
// renames the result to path. After an error the old file is whole and no other
// is left. An existing file keeps its mode and a symbolic link is followed. A
// device, a pipe or an open descriptor such as /dev/stdout is written directly.
// An error of fill's own is returned as it is.
func Write(path string, fill func(io.Writer) error) error {
	dest, err := locate(path)
	switch {
	case err != nil:
		return describe(path, err)
	case dest.direct:
		return writeDirect(path, fill)
	}
	temp, err := dest.createTemp()
	if err != nil {
		return describe(path, err)
	}
	defer temp.discard()
	if err := buffered(temp.File, path, fill); err != nil {
		return err
	}
	return describe(path, dest.replaceWith(temp.File))
}

func writeDirect(path string, fill func(io.Writer) error) error {
	// Appending keeps what a redirected /dev/stdout already holds.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return describe(path, err)
	}
	if err := buffered(file, path, fill); err != nil {
		_ = file.Close() // the first error is the one to report
		return err
	}
	return describe(path, file.Close())
}

func buffered(file *os.File, path string, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(namedWriter{file, path}, 256<<10)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// A namedWriter reports errors under the user's path, not the temporary one.
type namedWriter struct {
	file *os.File
	path string
}

func (w namedWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	return n, describe(w.path, err)
}

func (d destination) replaceWith(temp *os.File) error {
	if d.old != nil {
		// This restores the bits that the umask took. Some file systems have no modes.
		_ = temp.Chmod(d.old.Mode().Perm())
	}
	if err := temp.Sync(); err != nil {
		return err
	}
	if err := temp.Close(); err != nil {
		return err
	}
	if err := os.Rename(temp.Name(), d.path); err != nil {
		return err
	}
	// The file is in place; Windows and some network file systems cannot sync a folder.
	if dir, err := os.Open(filepath.Dir(d.path)); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
	return nil
}

// describe words an error as "cannot write path: cause".
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
