// Package limits says what memory and cores this process has, so that work which
// cannot fit is refused before it is started.
package limits

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
)

// cgroupFiles hold a container's memory limit under cgroup v2 and v1.
var cgroupFiles = []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}

// Cores returns how many goroutines can run at once.
func Cores() int { return min(runtime.GOMAXPROCS(0), runtime.NumCPU()) }

// Memory returns the bytes this process may use: the least of the machine's
// memory, its container's limit and GOMEMLIMIT.
func Memory() int64 {
	limit := debug.SetMemoryLimit(-1) // a negative argument only reads the limit
	if total := memory.TotalMemory(); total > 0 && total < math.MaxInt64 {
		limit = min(limit, int64(total))
	}
	for _, path := range cgroupFiles {
		text, err := os.ReadFile(path)
		if err != nil {
			continue
		}
		if bytes, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
			limit = min(limit, bytes)
		}
	}
	return limit
}

// Check returns an error if what, which needs about the given bytes, does not
// fit in [Memory].
func Check(what string, bytes float64) error {
	if have := float64(Memory()); !(bytes <= have) {
		return fmt.Errorf("%s needs about %s of memory and %s is available", what, Bytes(bytes), Bytes(have))
	}
	return nil
}

// Bytes formats a size with a decimal unit, such as "1.5 GB".
func Bytes(size float64) string {
	units := []string{"B", "kB", "MB", "GB", "TB", "PB"}
	for size >= 999.5 && len(units) > 1 {
		size, units = size/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}
