package output

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/natefinch/atomic"
)

// CheckFile reports whether [WriteFile] could create or replace path, so that a long run does
// not end in a mistyped folder or on a disk that was full from the start. It leaves nothing
// behind, and removes what a killed run has left.
func CheckFile(path string) error {
	dest, err := locate(path)
	if err != nil {
		return describe(path, err)
	}
	if dest.direct {
		return describe(path, checkWritable(path))
	}
	if err := dest.checkReplaceable(os.Geteuid()); err != nil {
		return describe(path, err)
	}
	dest.removeAbandoned()
	temp, discard, err := dest.createTemp()
	if err != nil {
		return describe(path, err)
	}
	defer discard()
	_, err = temp.Write([]byte{0})
	return describe(path, err)
}

// WriteFile calls fill with a buffered writer and, once all its bytes are on disk, renames the
// result to path. After an error the old file is whole and no other is left. An existing file
// keeps its mode and a symbolic link is followed. A device, a pipe or an open descriptor such as
// /dev/stdout is written directly. An error of fill's own is returned as it is.
func WriteFile(path string, fill func(io.Writer) error) error {
	return WriteFileOr(path, fill, func() string { return path })
}

// WriteFileOr is [WriteFile] for bytes that may turn out to belong beside the file, and not in its
// place. Once they are on disk, it asks for their path.
func WriteFileOr(path string, fill func(io.Writer) error, final func() string) error {
	dest, err := locate(path)
	if err != nil {
		return describe(path, err)
	}
	if dest.direct {
		return writeDirect(path, fill)
	}
	temp, discard, err := dest.createTemp()
	if err != nil {
		return describe(path, err)
	}
	defer discard()
	if err := buffered(temp, path, fill); err != nil {
		return err
	}
	if err := errors.Join(temp.Sync(), temp.Close()); err != nil {
		return describe(path, err)
	}
	if other := final(); other != path {
		path = other
		if dest, err = followLinks(other); err != nil {
			return describe(path, err)
		}
	}
	if err := atomic.ReplaceFile(temp.Name(), dest.path); err != nil {
		return describe(path, err)
	}
	syncFolder(filepath.Dir(dest.path))
	return nil
}

// Replaces reports whether [WriteFile] would replace a file that has something in it.
func Replaces(path string) bool {
	dest, err := locate(path)
	return err == nil && !dest.direct && dest.old != nil && dest.old.Size() > 0
}

// WriteText is [WriteFile] for text that is ready.
func WriteText(path, text string) error {
	return WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// syncFolder makes a rename last through a power cut, where the system can do that.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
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
