package estimate

import (
	"math"
)

// A Deviation is how one node's potential errs, in enough detail to give the error of its
// difference from another's. Neighbours err alike, so their own standard errors cannot.
// It is part of the checkpoint format.
type Deviation struct {
	// Samples are the window's contrasts. Their squares add up to the variance of batch means.
	Samples [batches - 1]float64
	// Shared is the rest of the standard error. It allows for what is slow, and so moves the nodes together.
	Shared float64
	// Own is an error that no other node has a part in.
	Own float64
}

// Deviations calls visit with the deviation of each node, times a scale, perhaps for several at once. Call it after [Estimate.FindErrors], with the same terms.
func (e *Estimate) Deviations(w *Window, beta float64, ground int, scale float64, visit func(u int, deviation Deviation)) {
	samples := e.newSamples(w.contrasts(e.memory), beta, ground)
	weight := 1 / math.Sqrt(divisor(len(samples)))
	miscount := e.routing.miscount() * scale / (beta * w.Length())
	e.pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			stderr := e.StdErr[u]
			if math.IsInf(stderr, 1) || w.Length() == 0 {
				visit(u, Deviation{Own: stderr})
				continue
			}
			deviation := Deviation{Own: miscount * e.perDegree[u]}
			rest := stderr * stderr
			for i := range samples {
				sample := weight * (samples[i].at(u)*e.perDegree[u] - samples[i].level)
				deviation.Samples[i] = scale * sample
				rest -= sample * sample
			}
			deviation.Shared = scale * math.Sqrt(max(rest, 0))
			visit(u, deviation)
		}
	})
}

// Add makes d the deviation of a sum of two independent estimates.
func (d *Deviation) Add(other Deviation) {
	for i, sample := range other.Samples {
		d.Samples[i] += sample
	}
	d.Shared = math.Hypot(d.Shared, other.Shared)
	d.Own = math.Hypot(d.Own, other.Own)
}

// Against returns the standard error of the difference between two nodes' potentials.
func (d *Deviation) Against(other *Deviation) float64 {
	stderr := math.Hypot(d.Shared-other.Shared, math.Hypot(d.Own, other.Own))
	for i, sample := range d.Samples {
		stderr = math.Hypot(stderr, sample-other.Samples[i])
	}
	return stderr
}
