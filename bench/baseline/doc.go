// Package baseline simulates the two distributed Laplacian solvers that Gillani
// and Bagchi compare theirs with: [Kaczmarz] gossip, after Zouzias and Freris,
// and [Chebyshev] iteration, after Tutunov et al.
//
// Both are reconstructions. They were written without the original papers, to
// match the descriptions and the rates that Gillani and Bagchi quote, and may
// differ from the originals in detail and in constant factors.
//
// Each solves L x = b on a connected graph, starting from x = 0. Neither has a
// stopping rule: the caller steps a [Solver] and judges its potentials.
package baseline
