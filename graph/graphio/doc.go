// Package graphio reads and writes graphs as edge lists (SNAP, KONECT, CSV,
// TSV), Matrix Market, METIS, DIMACS and GraphML files. It also reads GEXF, GML,
// Pajek, TNTP, NetworkX's JSON, dense matrices and the arrays of NumPy and SciPy; the
// vectors and node pairs that go with a graph; and tables of positions, of which it
// makes graphs.
//
// Input may be packed with gzip, bzip2, tar or zip, and have any line end. A reader takes
// what a file says, or its only candidate, and never guesses. A file that can be read in
// more than one way is a [*QuestionError], whose text gives the options for each answer.
// A damaged file is an error that gives the file, the line and the remedy. Messages name
// each option by its drwbench flag, so -weight-column is [Options].WeightColumn.
//
// Nodes keep the names the file gives them, and their order depends on those
// names alone: integers by value, then other names by code point. So the order
// of a file's rows never changes the graph.
package graphio
