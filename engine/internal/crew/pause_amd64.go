//go:build !purego

package crew

// pause idles for some tens of nanoseconds, and lends the core to its other thread.
func pause()
