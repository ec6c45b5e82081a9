package limits

import (
	"math"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCheckHonoursTheRuntimeLimit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100e6))
	assert.NoError(t, Check("a graph", 99e6))
	assert.EqualError(t, Check("a graph", 2.5e9), "a graph needs about 2.5 GB of memory and 100 MB is available, by GOMEMLIMIT")
	assert.Error(t, Check("a graph", math.NaN()))
}
