// Package topology generates the families of graphs on which Laplacian solvers
// are compared, each with a default source and sink.
//
//	barbell      two cliques of min(n/3, 1024) nodes joined by a path of the rest
//	binary-tree  the parent of u is (u-1)/2
//	complete     every pair joined; stores no edges unless it is weighted
//	cycle        a ring
//	erdos-renyi  each pair joined with probability c·ln(n)/n, c = 2
//	grid         a square lattice of side round(√n)
//	hypercube    of dimension round(log₂ n)
//	path         a line
//	power-law    each new node joined to 3 earlier ones, drawn by their degrees
//	ramanujan    the Lubotzky–Phillips–Sarnak graph of degree 6 nearest in size
//	regular      random, of degree 6
//	rgg          random points in the unit square joined within c·√(ln(n)/n), c = 1.1
//	rgg-knn      random points in the unit square, each joined to its 12 nearest
//	star         node 0 joined to every other
//
// Every graph is connected: a random one is cut down to its largest component.
// The size asked for is therefore a request, and the graph has the last word.
// The same name, size and [Options] always give the same graph.
package topology
