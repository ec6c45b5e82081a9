// Package graphio reads and writes graphs as edge lists (SNAP, KONECT, CSV,
// TSV), Matrix Market, METIS, DIMACS and GraphML files. It also reads GEXF, GML,
// Pajek, TNTP, NetworkX's JSON, dense matrices and the arrays of NumPy and SciPy; the
// vectors and node pairs that go with a graph; and tables of positions, of which it
// makes graphs.
//
// Input may be packed with gzip, bzip2, tar or zip, and be in UTF-8, UTF-16 or
// Windows-1252, with any line end. A damaged file is an error that gives the file,
// the line and the remedy. Where a reader drops something or has to choose, it says
// so through [Options].Warn. Messages name each option by its drwbench flag.
//
// Nodes keep the names the file gives them, and their order depends on those
// names alone: integers by value, then other names by code point. So the order
// of a file's rows never changes the graph.
package graphio
