package kernels_test

import (
	"testing"

	"github.com/drw/drw/internal/kernelbench"
)

func BenchmarkKernel(b *testing.B) { kernelbench.Run(b) }
