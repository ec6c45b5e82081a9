// Package solver solves Laplacian systems Lx = b by simulating Gillani and
// Bagchi's queueing process, or this project's signed variant of it.
//
// Packets are injected at rate β·b/Σb⁺ and hop at random. If η is the share of
// rounds in which a node sends and d its weighted degree, its potential is
// x = η·Σb⁺/(β·d). The solver is the controller of that process: it searches for
// a rate β at which no queue is too busy, decides when to stop, and puts a
// standard error on every estimate.
//
// The target of a run is a relative error of at most ε in the 2-norm and, with
// one sink, at each guaranteed node too. Package exact plans each run and checks
// it afterwards, but no simulated potential is ever taken from it.
//
// [Solve] does everything in one call. A [Solver] shares the set-up of a graph
// among many systems, and a [Plan] can be forecast before it is run. A [List] is a plan
// for many resistances.
//
// Inside, package system divides b into systems, package control runs each as the paper's
// algorithm does, and package estimate turns its counts into potentials and their errors.
package solver
