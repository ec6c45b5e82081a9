package estimate

import "slices"

// WalkerVariance returns the least variance that one packet of the paper's process
// gives a node's potential, in a long run, given the busiest source's rate.
//
// Queues delay a packet but do not change its walk, so the variance is that of a
// walker's visits: x·(2R − 1/d), where R is the resistance from the node to the
// sink, less what evenly spaced injections save. R is at least x, and at least what
// the hitting times show. In a dead end, which few packets enter and each of them
// for long, that is far more than a short run's own counts may suggest.
func (t *Terms) WalkerVariance(u int, x, busiestRate float64) float64 {
	return max(x*(2*max(x, t.Depth[u])-1/t.Degree(u)-min(busiestRate, 1)*x), 0)
}

// Depths returns a lower bound on each node's resistance to the sink, given the hitting times.
//
// The hitting times are the potentials when every node injects its degree. The
// current across the level h is then V(h), the volume of the nodes above it, and by
// Dirichlet's principle the resistance from a node down to the sink is at least
// ∫dh/V(h). The integral is taken from below, over narrow bands of h.
func (t *Terms) Depths(hitting []float64) []float64 {
	const bands = 1024 // any number gives a bound, and more give a tighter one
	width := slices.Max(hitting) / bands
	band := func(u int) int { return int(min(hitting[u]/width, bands-1)) }
	var volume, below [bands + 1]float64 // from each band up, and the integral up to it
	for u := range hitting {
		volume[band(u)] += t.Degree(u)
	}
	for i := bands - 1; i >= 0; i-- {
		volume[i] += volume[i+1]
	}
	for i := range bands {
		below[i+1] = below[i] + width/volume[i]
	}
	depths := make([]float64, len(hitting))
	for u := range depths {
		depths[u] = below[band(u)]
	}
	return depths
}
