//go:build !amd64 || purego

package prefetch

// Slots does nothing on this processor.
func Slots([]uint32) {}
