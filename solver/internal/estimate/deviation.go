package estimate

import (
	"math"

	"github.com/drw/drw/solver/internal/system"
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

// Deviations calls visit with the deviation of each node, times a scale. Call it after [Estimate.FindErrors], with the same terms.
func (e *Estimate) Deviations(w *Window, beta float64, ground int, scale float64, visit func(u int, deviation Deviation)) {
	contrasts := w.contrasts(e.memory)
	weight := 1 / (beta * math.Sqrt(divisor(contrasts)))
	levels := make([]float64, len(contrasts)) // what Shift takes off each
	for i, c := range contrasts {
		for u := range e.scratch {
			e.scratch[u] = c.at(u) * e.perDegree[u]
		}
		levels[i] = e.scratch[0]
		system.Shift(e.scratch, ground)
		levels[i] -= e.scratch[0]
	}
	for u, stderr := range e.StdErr {
		if math.IsInf(stderr, 1) || w.Length() == 0 {
			visit(u, Deviation{Own: stderr})
			continue
		}
		var deviation Deviation
		rest := stderr * stderr
		for i, c := range contrasts {
			sample := weight * (c.at(u)*e.perDegree[u] - levels[i])
			deviation.Samples[i] = scale * sample
			rest -= sample * sample
		}
		deviation.Shared = scale * math.Sqrt(max(rest, 0))
		deviation.Own = e.routing.miscount() * scale * e.perDegree[u] / (beta * w.Length())
		visit(u, deviation)
	}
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
