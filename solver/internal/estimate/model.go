package estimate

// A Model is what a process implies about an estimate, beyond what a window's batches show.
type Model interface {
	// Guarantee marks the nodes that are busy enough to be within ε each, given their sends in a round.
	Guarantee(e *Estimate, sends []float64)
	// Surplus returns how many of a round's net sends carry no current. The nodes share them by degree.
	Surplus(e *Estimate, sends []float64) float64
	// Rise returns a share by which the largest η is sure to rise yet, as the queues fill.
	Rise(e *Estimate, w *Window, beta float64) float64
	// Transient returns the share that is left of the transient from starting empty, and the relative
	// error from that, given the packets in the window and the relaxation time, stretched by the queues.
	Transient(w *Window, packets, relaxation float64) (left, bias float64)
	// Fluctuation returns the size of the process's slowest fluctuation, in a long window.
	Fluctuation(e *Estimate, w *Window, packets float64, ground int) Fluctuation
	// Injections returns the variance of the packets that a node injects in so many rounds.
	Injections(rate, rounds float64) float64
}

// A Fluctuation is an error that all nodes share.
type Fluctuation struct {
	Proportional float64 // the relative variance that one packet gives all potentials, which rise and fall together
	SlowestMode  float64 // the variance that the graph's slowest mode gives a potential
}
