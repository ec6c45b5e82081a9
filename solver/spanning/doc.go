// Package spanning draws random spanning trees, each with a probability
// proportional to the product of its weights. A disconnected graph gets a tree
// in each component.
//
// [Wilson] is exact, the fastest, and the default. [Shortcut] is Kelner and Mądry's walk, with
// its exit distributions simulated by package solver, and is as close to exact as
// they are. [Paper] is Gillani and Bagchi's algorithm as published, whose trees
// do not have that distribution at any accuracy.
//
// The same graph, options and seed give the same trees on any number of workers.
package spanning
