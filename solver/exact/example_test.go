package exact_test

import (
	"context"
	"fmt"
	"log"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver/exact"
)

// One ampere through conductances of 1, 0.1 and 1 siemens in series.
func Example() {
	ctx := context.Background()
	g, err := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1, W: 1}, {U: 1, V: 2, W: 0.1}, {U: 2, V: 3, W: 1}})
	if err != nil {
		log.Fatal(err)
	}
	solver, err := exact.New(ctx, g, exact.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solution, err := solver.Solve(ctx, []float64{1, 0, 0, -1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f volts\n", solution.X)
	// Output: [6.000 5.000 -5.000 -6.000] volts
}
