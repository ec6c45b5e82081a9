package output

import (
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/gofrs/flock"
)

// These end the names of the hidden files beside a destination.
const lockMark, tempMark = ".drw-lock", ".drw-temp-"

// beside returns the path of a hidden file that belongs to the destination.
func (d destination) beside(mark string) string {
	return filepath.Join(filepath.Dir(d.path), "."+filepath.Base(d.path)+mark)
}

// LockFile keeps others from locking path, by whatever name or symbolic link, until unlock is
// called or the process ends in any way. It reports false if another has the lock. Where no lock
// can be made it succeeds: [CheckFile] reports a folder that cannot be written, and a file system
// without locks must do without.
func LockFile(path string) (unlock func(), ok bool) {
	dest, err := locate(path)
	if err != nil || dest.direct {
		return func() {}, true
	}
	return dest.lock()
}

// lock locks an empty file beside the destination, since that one is replaced at each write.
// It then removes the temporary files of any run that was killed while it wrote there.
func (d destination) lock() (unlock func(), ok bool) {
	lock := flock.New(d.beside(lockMark), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	if !locked {
		return func() {}, err != nil
	}
	if !isNamed(lock) { // its holder has just removed it
		_ = lock.Unlock()
		return d.lock()
	}
	d.removeTemps()
	return sync.OnceFunc(func() {
		// Removing it first lets nobody lock it in between. Windows removes no open file.
		removed := os.Remove(lock.Path()) == nil
		_ = lock.Unlock()
		if !removed {
			_ = os.Remove(lock.Path())
		}
	}), true
}

// isNamed reports whether a locked file is still the one that its name leads to.
func isNamed(lock *flock.Flock) bool {
	open, errOpen := lock.Stat()
	named, errNamed := os.Stat(lock.Path())
	return errOpen == nil && errNamed == nil && os.SameFile(open, named)
}

func (d destination) removeTemps() {
	dir := filepath.Dir(d.path)
	prefix := filepath.Base(d.beside(tempMark))
	entries, _ := os.ReadDir(dir) // a folder may be writable and not readable
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) {
			_ = os.Remove(filepath.Join(dir, entry.Name())) // it may be another user's
		}
	}
}
