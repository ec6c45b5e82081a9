package solver

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

// The queues stay short just under the critical rate, and grow just over it.
func TestRawRunKnowsTheCriticalRate(t *testing.T) {
	g := testkit.Topology(t, "path", 6, 0).Graph
	for name, c := range map[string]struct {
		b        []float64
		opts     Options
		critical float64
	}{
		"paper":    {unit(t, g, 0, 5), Options{}, 1.0 / 8},
		"capacity": {unit(t, g, 0, 5), Options{Capacity: 4}, 4.0 / 8},
		"split":    {[]float64{2, 0, -1, 0, 0, -1}, Options{Process: Paper}, 1.0 / 8},
		// With the idle potential at the mean by degree, the rate would be 1/3.
		"signed": {unit(t, g, 1, 3), Options{Process: Signed}, 1.0 / 2},
		"skewed": {unit(t, g, 0, 2), Options{Process: Signed}, 3.0 / 4},
	} {
		for _, load := range []float64{0.9, 1, 1.1} {
			opts := c.opts
			opts.Beta, opts.Rounds, opts.SkipCheck = load*c.critical, 1e5, load == 1
			r := solve(t, g, c.b, opts)
			assert.InEpsilon(t, c.critical, r.CriticalBeta, 1e-6, name)
			require.Equal(t, load >= 1, r.Unstable, name)
			assert.True(t, load == 1 || r.Unstable == (r.Queued > 500), "%s at %g of β*: %d queued", name, load, r.Queued)
			assert.Equal(t, r.Unstable, r.Check == nil, name)
			assert.Equal(t, r.Unstable, math.IsInf(r.StdErr[1], 1) && math.IsInf(r.DropStdErr(0, 1), 1), name)
			assert.False(t, r.Unstable && slices.Contains(r.Guaranteed, true), name)
			assert.Positive(t, r.Potential[0], name)
		}
	}
	free := solve(t, g, unit(t, g, 0, 5), Options{Capacity: Unlimited, Beta: 50, Rounds: 100})
	assert.True(t, math.IsInf(free.CriticalBeta, 1) && !free.Unstable)
}

func TestUnstablePairIsNotChecked(t *testing.T) {
	g := testkit.Topology(t, "path", 6, 0).Graph
	for i, pair := range resistances(t, g, Options{Beta: 0.25, Rounds: 1000}, [2]int{0, 1}, [2]int{0, 5}) {
		assert.Equal(t, [3]bool{i == 1, i == 1, i == 1}, [3]bool{pair.Unstable, math.IsNaN(pair.Error), math.IsInf(pair.StdErr, 1)})
	}
}

func TestShortRawRunOfSignedPacketsAllowsForTheTransient(t *testing.T) {
	g := testkit.Topology(t, "path", 200, 0).Graph
	r := solve(t, g, unit(t, g, 0, 199), Options{Process: Signed, Beta: 1.0 / 256, Rounds: 3000})
	miss := r.Check.Exact[0] - r.Potential[0]
	assert.True(t, miss > 50 && miss < 2*r.StdErr[0], "%g ± %g is %g short", r.Potential[0], r.StdErr[0], miss)
}
