package limits

import (
	"fmt"
	"os"
	"runtime"
	"syscall"

	"github.com/drw/drw/internal/output"
)

// lowerToRlimits applies `ulimit -v` and `ulimit -d`. Both count mappings and not
// pages in use, and the runtime maps over a gigabyte that never holds the heap.
// It unmaps nothing either, so a fifth of the rest is left for holes in the heap.
func lowerToRlimits(least limit) limit {
	var size, data, unused uint64 // in pages
	if text, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(text), &size, &unused, &unused, &unused, &unused, &data)
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	apply := func(resource int, pages uint64, source string) {
		const arena = 64 << 20 // the heap grows by these
		var r syscall.Rlimit
		if syscall.Getrlimit(resource, &r) != nil {
			return
		}
		mapped := pages * uint64(os.Getpagesize())
		overhead := mapped - min(mapped, max(stats.HeapSys, arena))
		least = least.lower((r.Cur-min(r.Cur, overhead))/5*4, fmt.Sprintf("%s of %s, less the runtime's share", source, output.Bytes(float64(r.Cur))))
	}
	apply(syscall.RLIMIT_AS, size, "the address-space limit (ulimit -v)")
	apply(syscall.RLIMIT_DATA, data, "the data limit (ulimit -d)")
	return least
}
