// Package process has the ways for packets to carry a current, each a [system.Process]
// in a file of its own: [Paper], [Walkers] and [Signed].
//
// A constant that is called fitted was chosen by running `make honesty`, which
// prints how often the target is met, at what cost, and how good the forecasts are.
package process
