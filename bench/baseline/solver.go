package baseline

import (
	"context"
	"encoding"
	"errors"
	"fmt"
	"math"

	"github.com/drw/drw/graph"
)

// A Solver is an iteration in progress. Its state after a number of rounds does
// not depend on how they were divided among calls to Step, nor on whether it was
// saved and restored between them. It is not safe for concurrent use.
//
// UnmarshalBinary restores a state into a solver made with the same arguments as
// the one that saved it. It refuses any other, and then changes nothing.
type Solver interface {
	// Step runs more rounds. If ctx is done it returns ctx's error after a whole
	// number of them, and a later call may carry on.
	Step(ctx context.Context, rounds int64) error
	// Rounds returns the number of rounds run so far.
	Rounds() int64
	// Messages returns the number of messages sent so far, each one value over
	// one edge. On a large complete graph it can outgrow every integer type.
	Messages() float64
	// Potentials returns a copy of the current estimate, centred to sum to 0.
	Potentials() []float64

	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// imbalance is the share of b's magnitude that its sum may be, to allow for rounding.
const imbalance = 1e-9

// checkSystem returns an error unless L x = b has one solution up to a constant.
func checkSystem(g *graph.Graph, b []float64) error {
	if len(b) != g.Nodes() {
		return fmt.Errorf("b has %d entries for %d nodes", len(b), g.Nodes())
	}
	if g.Edges() == 0 || g.Components().Count() > 1 {
		return errors.New("the graph must be connected and have an edge")
	}
	total := sum(b)
	magnitude := 0.0
	for _, v := range b {
		magnitude += math.Abs(v)
	}
	switch {
	case !(magnitude <= math.MaxFloat64):
		return errors.New("the entries of b must be finite")
	case math.Abs(total) > imbalance*magnitude:
		return fmt.Errorf("the entries of b must sum to 0, not %g", total)
	}
	return nil
}

// inChunks passes rounds to run, at most chunk at a time, until ctx is done.
func inChunks(ctx context.Context, rounds, chunk int64, run func(rounds int)) error {
	if rounds < 0 {
		return fmt.Errorf("cannot run %d rounds", rounds)
	}
	for ; rounds > 0; rounds -= chunk {
		if err := ctx.Err(); err != nil {
			return err
		}
		run(int(min(rounds, chunk)))
	}
	return nil
}

// sum adds in order. A vectorised sum would round differently on each processor.
func sum(x []float64) (total float64) {
	for _, v := range x {
		total += v
	}
	return total
}

func centred(x []float64) []float64 {
	mean := sum(x) / float64(len(x))
	out := make([]float64, len(x))
	for u, v := range x {
		out[u] = v - mean
	}
	return out
}
