// Package exact solves Laplacian systems deterministically. It is the referee
// that checks the simulated solver, and the better choice for anyone who wants
// only the solution.
//
// The method is conjugate gradient, preconditioned by the degrees where that
// converges quickly and by aggregation multigrid elsewhere. A solve succeeds
// only on the evidence of its true residual, b - Lx computed afresh from the
// graph. Results are the same, bit for bit, for any number of workers and any
// order of calls.
package exact
