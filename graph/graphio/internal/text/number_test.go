package text

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDecimalsRoundAsInStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		digits := fmt.Sprintf("%018d", rng.Int64N(1e18))[:2+rng.IntN(17)]
		point := 1 + rng.IntN(len(digits)-1)
		written := digits[:point] + "." + digits[point:]
		want, err := strconv.ParseFloat(written, 64)
		require.NoError(t, err)
		got, ok := Float([]byte(written))
		require.True(t, ok && got == want, written)
	}
}
