package output

import (
	"errors"
	"io/fs"
	"os"
	"sync"

	"github.com/gofrs/flock"
)

// lockMark ends the name of a lock file.
const lockMark = ".drw-lock"

// LockFile keeps others from locking path, by whatever name or symbolic link, until unlock is
// called or the process ends in any way. It reports false if another has the lock. Where no lock
// can be made it succeeds: [CheckFile] reports a folder that cannot be written, and a file system
// without locks must do without.
func LockFile(path string) (unlock func(), ok bool) {
	dest, err := locate(path)
	if err != nil || dest.direct {
		return func() {}, true
	}
	unlock, err = lock(dest.beside(lockMark)) // the file itself is replaced at each write
	return unlock, !errors.Is(err, errLocked)
}

var errLocked = errors.New("another run holds the lock")

// lock locks an empty file, which it makes if need be and which unlock removes.
// After an error unlock does nothing.
func lock(name string) (unlock func(), err error) {
	file := flock.New(name, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := file.TryLock()
	if errors.Is(err, fs.ErrPermission) { // it may be another user's
		file = flock.New(name, flock.SetFlag(os.O_RDONLY))
		locked, err = file.TryLock()
	}
	switch {
	case err != nil:
		_ = os.Remove(name) // which locks nothing here
		return func() {}, err
	case !locked:
		return func() {}, errLocked
	case !isNamed(file): // its holder has just removed it
		_ = file.Unlock()
		return lock(name)
	}
	return sync.OnceFunc(func() {
		// Removing it first lets nobody lock it in between. Windows removes no open file.
		removed := os.Remove(name) == nil
		_ = file.Unlock()
		if !removed {
			_ = os.Remove(name)
		}
	}), nil
}

// isNamed reports whether a locked file is still the one that its name leads to.
func isNamed(file *flock.Flock) bool {
	open, errOpen := file.Stat()
	named, errNamed := os.Stat(file.Path())
	return errOpen == nil && errNamed == nil && os.SameFile(open, named)
}
