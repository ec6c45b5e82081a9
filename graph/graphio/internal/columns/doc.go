// Package columns guesses what the rows and columns of a table are: which rows are
// titles or a header, and which columns hold the nodes and the numbers.
//
// Every guess is made from the table's sample, its first few hundred rows. A guess
// that could be wrong comes with a warning that names the flag which overrules it.
// A [Layout] is the answer for a table of edges, and a [NodeTable] gives those for
// tables about the nodes of a known graph.
package columns
