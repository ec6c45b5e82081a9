//go:build !linux

package limits

// lowerToRlimits does nothing where those limits are absent or, as on macOS, not enforced.
func lowerToRlimits(least limit) limit { return least }
