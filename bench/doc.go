// Package bench measures the engine's throughput beside a plain Go loop of the
// same process, on the same graph and in the same run, so that their ratio means
// something on any machine.
//
// Package baseline holds the rival solvers of the paper's Table 1. The sweep that
// measures that table is the command `drwbench table`.
package bench
