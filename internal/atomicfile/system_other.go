//go:build !unix

package atomicfile

// lock has nothing to do: Windows does not remove a file that is open.
func lock(string) (unlock func(), err error) { return func() {}, nil }

func checkWritable(string) error { return nil }

func (destination) checkReplaceable(int) error { return nil }
