// Package limits says what memory and cores this process has, so that work which
// cannot fit is refused before it is started.
package limits

import (
	"fmt"
	"runtime"
)

// Cores returns how many goroutines can run at once.
func Cores() int { return min(runtime.GOMAXPROCS(0), runtime.NumCPU()) }

// Bytes formats a size with a decimal unit, such as "1.5 GB".
func Bytes(size float64) string {
	units := []string{"B", "kB", "MB", "GB", "TB", "PB"}
	for size >= 999.5 && len(units) > 1 {
		size, units = size/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}
