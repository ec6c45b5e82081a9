// Package limits says what memory and cores this process has, so that work which
// cannot fit is refused before it is started.
package limits

import (
	"runtime"
)

// Cores returns how many goroutines can run at once.
func Cores() int { return min(runtime.GOMAXPROCS(0), runtime.NumCPU()) }
