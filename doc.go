// Package drw is the root of a simulator of Gillani and Bagchi's distributed Laplacian
// solver. It exports nothing: start with package solver to solve a system, with package
// engine to drive the process round by round, or with the command drwbench.
package drw
