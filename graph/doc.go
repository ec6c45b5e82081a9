// Package graph holds undirected graphs with positive edge weights.
//
// A weight is a conductance: the Laplacian has -w(u,v) off the diagonal and the
// weighted degree on it. Nodes are the integers 0 to Nodes()-1; the names a user
// knows them by are kept apart, as [Labels].
//
// A [Graph] never changes once built, so any number of goroutines may share one.
// Build one with [FromEdges], generate one with package topology, or read one
// with package graphio.
package graph
