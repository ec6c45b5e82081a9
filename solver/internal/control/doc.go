// Package control is the paper's controller: it searches for a rate, runs the engine at it, and
// decides when to stop.
//
// lsolve.go has the paper's algorithms from top to bottom, under its names. A [Process] says how
// packets carry the current, and a [Rule] says how long to run at each rate. A [Problem] is a
// system with one of each. It can be predicted, and [Run] solves it.
//
// A constant that is called fitted was chosen by running `make honesty`, which
// prints how often the target is met, at what cost, and how good the forecasts are.
package control
