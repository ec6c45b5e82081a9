//go:build !purego

package prefetch

// Slots starts to fetch every cache line of a slice, and does not wait for any.
//
//go:noescape
func Slots(slots []uint32)
