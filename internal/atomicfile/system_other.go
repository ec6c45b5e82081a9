//go:build !unix

package atomicfile

import "os"

// holdLock has nothing to do: Windows does not rename a file that is open.
func holdLock(*os.File) (unlock func()) { return func() {} }

// removeLocked lets go of a file and removes it. Windows refuses that if another has opened it in between.
func removeLocked(file *os.File) {
	_ = file.Close()
	_ = os.Remove(file.Name())
}

func checkWritable(string) error { return nil }

func (destination) checkReplaceable(int) error { return nil }
