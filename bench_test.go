package drw

import (
	"testing"

	"github.com/drw/drw/internal/kernelbench"
)

// Benchmark makes `go test -bench ./kernels` do what it seems to say. Go reads that as the
// pattern of a benchmark with any name and a part named kernels, and looks in this folder.
func Benchmark(b *testing.B) { b.Run("kernels", kernelbench.Run) }
