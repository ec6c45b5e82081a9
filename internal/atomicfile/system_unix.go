//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

// lock locks an open file without waiting. It must be the descriptor that writes: on SMB a
// lock is mandatory, and refuses any other. NFS locks only what is open for writing.
func lock(file *os.File) error {
	err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	if errors.Is(err, unix.EWOULDBLOCK) {
		return errLocked
	}
	return err
}

// holdLock keeps the lock of a file after it is closed, which is when some file systems
// report a failed write. A duplicate shares the open file, and so its lock.
func holdLock(file *os.File) (unlock func()) {
	fd, err := unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return func() {}
	}
	return func() { _ = unix.Close(fd) }
}

// removeLocked removes a file before it lets go of it, so that nobody locks it in between.
func removeLocked(file *os.File) {
	_ = os.Remove(file.Name()) // it may be another user's
	_ = file.Close()
}

// checkWritable is for what cannot be opened to try it: that would end the input of a FIFO's reader.
func checkWritable(path string) error { return unix.Access(path, unix.W_OK) }

// checkReplaceable applies the rule of a sticky folder, such as /tmp. Whoever may
// write to a file there, only its owner, the folder's and root may rename over it.
func (d destination) checkReplaceable(user int) error {
	dir, err := os.Stat(filepath.Dir(d.path))
	if err != nil || d.old == nil || dir.Mode()&fs.ModeSticky == 0 {
		return err
	}
	owns := func(info fs.FileInfo) bool {
		stat, ok := info.Sys().(*syscall.Stat_t)
		return !ok || int(stat.Uid) == user
	}
	if user != 0 && !owns(dir) && !owns(d.old) {
		return errors.New("it is another user's file in a sticky folder, so it cannot be replaced")
	}
	return nil
}
