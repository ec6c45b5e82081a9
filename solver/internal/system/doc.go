// Package system divides Lx = b into the systems that one run of the engine can solve, and asks
// the referee what is known about each.
//
// A [Network] is the graph, and a [Component] is a connected part of it. A [RightHandSide] has a
// [Demand] for each component that carries current. A process splits a demand into one [System]
// or several, and reads the [Scales] of each to know how long it must run.
package system
