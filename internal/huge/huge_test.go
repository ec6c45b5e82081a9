package huge

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMakeIsZeroedAndKeepsWhatIsWritten(t *testing.T) {
	for _, n := range []int{0, 1, pageSize / 24, pageSize/12 + 1, pageSize} {
		array, want := Make[[3]uint32](n), make([][3]uint32, n)
		assert.True(t, slices.Equal(want, array))
		for i := range array {
			array[i][2], want[i][2] = uint32(i), uint32(i)
		}
		Make[byte](pageSize) // must not disturb its neighbour
		assert.True(t, slices.Equal(want, array))
	}
}
