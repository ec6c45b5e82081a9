package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// A claim is a lock on an empty file beside the one that is claimed, since that one is
// replaced at each write. The system drops the lock of a process that is killed, so the
// file that such a process leaves blocks nobody.

const claimSuffix = ".drw-lock"

// Claim keeps others from claiming path, by whatever name or symbolic link, until release is
// called or the process ends. It reports false if another has the claim. Where no lock can
// be made it succeeds: [Check] reports a folder that cannot be written, and a file system
// without locks must do without.
func Claim(path string) (release func(), ok bool) {
	dest, err := locate(path)
	if err != nil || dest.direct {
		return func() {}, true
	}
	dir, base := filepath.Split(dest.path)
	if len(base) > 200 {
		base = tag(base)
	}
	// A run that clears the folder holds an abandoned claim for an instant.
	for range 5 {
		release, err := takeClaim(filepath.Join(dir, "."+base+claimSuffix), os.O_CREATE)
		if err == nil {
			return release, true
		}
		if !errors.Is(err, errLocked) {
			return func() {}, true
		}
		time.Sleep(10 * time.Millisecond)
	}
	return nil, false
}

func takeClaim(name string, create int) (release func(), err error) {
	file, err := os.OpenFile(name, os.O_WRONLY|create, 0o666)
	if errors.Is(err, fs.ErrPermission) {
		file, err = os.Open(name) // it is another user's
	}
	if err != nil {
		return nil, err
	}
	if errors.Is(lock(file), errLocked) || !isNamed(file) { // or its holder has just let go
		_ = file.Close()
		return nil, errLocked
	}
	return sync.OnceFunc(func() { removeLocked(file) }), nil
}

// isNamed reports whether an open file is still the one that its name leads to.
func isNamed(file *os.File) bool {
	open, errOpen := file.Stat()
	named, errNamed := os.Stat(file.Name())
	return errOpen == nil && errNamed == nil && os.SameFile(open, named)
}
