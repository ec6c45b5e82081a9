// Package table holds what the measurement of Table 1 of Gillani and Bagchi's
// paper is made of: its topologies and solvers, the exponents that the paper
// claims for them, and the cell, which is one measurement and one file.
//
// Package sweep fills a [Folder] with cells, and package report reads them.
package table
