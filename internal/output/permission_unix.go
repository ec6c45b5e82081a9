//go:build unix

package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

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
