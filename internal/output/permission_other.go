//go:build !unix

package output

func checkWritable(string) error { return nil }

func (destination) checkReplaceable(int) error { return nil }
