package limits

import (
	"fmt"
	"math"
	"runtime/debug"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/pbnjay/memory"

	"github.com/drw/drw/internal/output"
)

// A limit is an amount of memory and what sets it.
type limit struct {
	bytes  int64
	source string
}

func (l limit) lower(bytes uint64, source string) limit {
	if bytes < uint64(l.bytes) {
		return limit{int64(bytes), source}
	}
	return l
}

// system returns the least of the limits that come from outside the process.
var system = sync.OnceValue(func() limit {
	least := limit{math.MaxInt64, "the address space"}
	if total := memory.TotalMemory(); total > 0 {
		least = least.lower(total, "the machine's memory")
	}
	// This takes in the group's parents, where Slurm puts the limit of a job.
	if bytes, err := memlimit.FromCgroup(); err == nil {
		least = least.lower(bytes, "the limit of the control group (a container's or a job's)")
	}
	return lowerToRlimits(least)
})

func smallest() limit {
	soft := debug.SetMemoryLimit(-1) // a negative argument only reads the limit
	return system().lower(uint64(soft), "GOMEMLIMIT")
}

// Memory returns the bytes this process may use: the least of the machine's memory,
// GOMEMLIMIT, the limits of its control group and that group's parents, and what
// its limits on address space and data leave for the heap.
func Memory() int64 { return smallest().bytes }

// Check returns an error if what, which needs about the given bytes, does not
// fit in [Memory].
func Check(what string, bytes float64) error {
	if have := smallest(); !(bytes <= float64(have.bytes)) {
		return fmt.Errorf("%s needs about %s of memory and %s is available, by %s", what, output.Bytes(bytes), output.Bytes(float64(have.bytes)), have.source)
	}
	return nil
}
