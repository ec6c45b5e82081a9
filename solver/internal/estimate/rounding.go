package estimate

import "math"

// discountRounding lowers the standard errors by what the batches make of rounded injections.
//
// Evenly spaced injections are out by less than a packet, in a batch as in the whole window.
// The roundings of adjacent batches cancel, but their scatter suggests that they add up, which
// gives that error about twelve times its variance. Only the mean of the excess is known, and a
// window may hold less of it. So a variance loses that mean only where it is far the larger of the two.
func (e *Estimate) discountRounding(w *Window, beta float64, ground int) {
	contrasts := w.contrasts(e.memory)
	excess := e.moreScratch
	clear(excess)
	weight := (1 + e.inflation) / divisor(len(contrasts))
	for _, source := range e.System.Injectors {
		u := source.Node
		excess[u] = weight * overstated(e.model, beta*math.Abs(source.Rate), contrasts, w.Length()) * math.Pow(e.perDegree[u]/beta, 2)
	}
	own, inherited := shifted(excess, ground)
	for u, stderr := range e.StdErr {
		if extra := own*excess[u] + inherited; extra > 0 && stderr > 0 {
			e.StdErr[u] /= math.Sqrt(1 + extra/(stderr*stderr))
		}
	}
}

// overstated returns by how much the contrasts of a node's injections exceed, in their mean
// squares, the variance of its injections per round over the window. It is 0 if they are independent.
func overstated(m Model, rate float64, contrasts []contrast, length float64) (sum float64) {
	whole := m.Injections(rate, length) / (length * length)
	for _, c := range contrasts {
		first, second := m.Injections(rate, c.rounds[0]), m.Injections(rate, c.rounds[1])
		twiceCovariance := m.Injections(rate, c.rounds[0]+c.rounds[1]) - first - second
		sum += c.early*c.early*first + c.late*c.late*second - c.early*c.late*twiceCovariance - whole
	}
	return max(sum, 0)
}
