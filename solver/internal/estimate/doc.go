// Package estimate is the statistics of a run: which rounds to average, and how far the average
// may be from the truth.
//
// A level records its counts in a [Window], at the rounds of a [Schedule]. An [Estimate] reads the
// potentials from the window, and their errors from its batches and from the process's [Model]
// and [Routing].
// It uses the system's scales, and never the referee's solution.
package estimate
