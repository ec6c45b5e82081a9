package estimate

import "math"

// A Wobble is how one node's potential errs, in enough detail to give the error of its
// difference from another's. Neighbours err alike, so their own standard errors cannot.
// It is part of the checkpoint format.
type Wobble struct {
	// Samples are the window's contrasts. Their squares add up to the variance of batch means.
	Samples [batches - 1]float64
	// Shared is the rest of the standard error. It allows for what is slow, and so moves the nodes together.
	Shared float64
	// Own is an error that no other node has a part in.
	Own float64
}

// Wobbles calls visit with the wobble of each node, times a scale. Call it after [Estimate.FindErrors], with the same terms.
func (e *Estimate) Wobbles(w *Window, beta float64, ground int, scale float64, visit func(u int, wobble Wobble)) {
	contrasts := w.contrasts()
	weight := 1 / (beta * math.Sqrt(divisor(contrasts)))
	levels := make([]float64, len(contrasts)) // what Shift takes off each
	for i, c := range contrasts {
		for u := range e.scratch {
			e.scratch[u] = c.at(u) * e.perDegree[u]
		}
		levels[i] = e.scratch[0]
		Shift(e.scratch, ground)
		levels[i] -= e.scratch[0]
	}
	for u, stderr := range e.StdErr {
		if math.IsInf(stderr, 1) || w.Length() == 0 {
			visit(u, Wobble{Own: stderr})
			continue
		}
		var wobble Wobble
		rest := stderr * stderr
		for i, c := range contrasts {
			sample := weight * (c.at(u)*e.perDegree[u] - levels[i])
			wobble.Samples[i], rest = scale*sample, rest-sample*sample
		}
		// Counts are whole, so a node can be out by a packet however calm its batches are.
		wobble.Shared, wobble.Own = scale*math.Sqrt(max(rest, 0)), scale*e.perDegree[u]/(beta*w.Length())
		visit(u, wobble)
	}
}

// Add makes w the wobble of a sum of two independent estimates.
func (w *Wobble) Add(other Wobble) {
	for i, sample := range other.Samples {
		w.Samples[i] += sample
	}
	w.Shared, w.Own = math.Hypot(w.Shared, other.Shared), math.Hypot(w.Own, other.Own)
}

// Against returns the standard error of the difference between two nodes' potentials.
func (w *Wobble) Against(other *Wobble) float64 {
	stderr := math.Hypot(w.Shared-other.Shared, math.Hypot(w.Own, other.Own))
	for i, sample := range w.Samples {
		stderr = math.Hypot(stderr, sample-other.Samples[i])
	}
	return stderr
}
