package output

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// tempMark is in the name of every temporary file, before its random part.
const tempMark = ".drw-temp-"

// longestBase leaves room for the marks in the 255 bytes that most file systems allow a name.
const longestBase = 200

// beside returns the path of a hidden file that belongs to the destination.
func (d destination) beside(mark string) string {
	base := filepath.Base(d.path)
	if len(base) > longestBase {
		base = fmt.Sprintf("%x", sha256.Sum256([]byte(base)))
	}
	return filepath.Join(filepath.Dir(d.path), "."+base+mark)
}

// createTemp makes the file that will replace the destination. Until it is discarded, a lock
// of its own keeps other runs from taking it for the leavings of a killed one.
//
// atomic.WriteFile would make it too, but readable by its owner alone, and under a name that
// could not be told from a user's file.
func (d destination) createTemp() (temp *os.File, discard func(), err error) {
	name := d.beside(tempMark + rand.Text()[:8])
	unlock, err := lock(name + lockMark)
	if errors.Is(err, errLocked) { // by a run that is clearing up
		return d.createTemp()
	}
	mode := fs.FileMode(0o666)
	if d.old != nil {
		mode = d.old.Mode().Perm()
	}
	temp, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		unlock()
		return nil, nil, err
	}
	if d.old != nil {
		_ = temp.Chmod(mode) // for the bits that the umask took; some file systems have no modes
	}
	return temp, func() {
		_ = temp.Close()
		_ = os.Remove(name) // unless it has been renamed
		unlock()
	}, nil
}

// removeAbandoned removes the temporary files of runs that were killed while they wrote to the destination.
func (d destination) removeAbandoned() {
	dir := filepath.Dir(d.path)
	prefix := filepath.Base(d.beside(tempMark))
	entries, _ := os.ReadDir(dir) // a folder may be writable and not readable
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), prefix) {
			continue
		}
		name := filepath.Join(dir, strings.TrimSuffix(entry.Name(), lockMark))
		if unlock, err := lock(name + lockMark); err == nil {
			_ = os.Remove(name) // it may be another user's
			unlock()
		}
	}
}
