//go:build !amd64 || purego

package crew

// pause idles for some tens of nanoseconds, without touching memory.
func pause() {
	for range 64 {
	}
}
