package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// A temp is the file that will replace a destination. Its name says which host
// made it and for which file, and it is locked for as long as it is wanted. The
// system drops the lock of a process that is killed, which shows it abandoned.
type temp struct {
	*os.File
	unlock func()
}

var tempName = regexp.MustCompile(`^\.drw-(?:([0-9a-f]{8})-([0-9a-f]{8})-)?[A-Z2-7]{12}\.tmp$`)

// errLocked is the error of lock for a file that is in use.
var errLocked = errors.New("the file is locked")

func tag(text string) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(text))) }

func hostTag() string {
	host, _ := os.Hostname() // hosts without a name count as one
	return tag(host)
}

func (d destination) createTemp() (temp, error) {
	mode := fs.FileMode(0o666) // less the umask, which os.CreateTemp would not give
	if d.old != nil {
		mode = d.old.Mode().Perm()
	}
	dir, base := filepath.Split(d.path)
	for {
		name := filepath.Join(dir, fmt.Sprintf(".drw-%s-%s-%s.tmp", hostTag(), tag(base), rand.Text()[:12]))
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
		if err != nil {
			return temp{}, err
		}
		err = lock(file) // some file systems have no locks, and must do without
		unlock := holdLock(file)
		if _, gone := os.Lstat(name); !errors.Is(err, errLocked) && !errors.Is(gone, fs.ErrNotExist) {
			return temp{file, unlock}, nil
		}
		temp{file, unlock}.discard() // another run took it for abandoned, in the instant before the lock
	}
}

// discard removes the file, unless it has been renamed.
func (t temp) discard() {
	_ = t.Close()
	_ = os.Remove(t.Name())
	t.unlock()
}

// Clear removes the temporary files and the claims that killed runs left in a folder.
func Clear(dir string) { clearAbandoned(dir, "") }

// clearAbandoned is Clear for a run that is about to write the named file.
//
// On a shared file system a lock may not reach other hosts. So one of their files
// goes only if it was meant for that file too, or has not changed for a day.
func clearAbandoned(dir, base string) {
	entries, _ := os.ReadDir(dir) // a folder may be writable and not readable
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") && strings.HasSuffix(entry.Name(), claimSuffix) && entry.Type().IsRegular() {
			if release, err := takeClaim(filepath.Join(dir, entry.Name()), 0); err == nil {
				release()
			}
		}
		parts := tempName.FindStringSubmatch(entry.Name())
		if parts == nil || !entry.Type().IsRegular() {
			continue
		}
		info, err := entry.Info()
		if err != nil {
			continue
		}
		stale := parts[2] == tag(base) || time.Since(info.ModTime()) > 24*time.Hour
		if !stale && parts[1] != hostTag() {
			continue
		}
		name := filepath.Join(dir, entry.Name())
		file, err := os.OpenFile(name, os.O_WRONLY, 0)
		if err != nil {
			if stale {
				_ = os.Remove(name) // it may be another user's
			}
		} else if err := lock(file); err == nil || stale && !errors.Is(err, errLocked) {
			removeLocked(file)
		} else {
			_ = file.Close()
		}
	}
}
