package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver"
)

// Conductances of 1, 0.1 and 1 in series have a resistance of 12.
func ExampleSolve() {
	g, err := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1, W: 1}, {U: 1, V: 2, W: 0.1}, {U: 2, V: 3, W: 1}})
	if err != nil {
		log.Fatal(err)
	}
	b := []float64{1, 0, 0, -1}
	result, err := solver.Solve(context.Background(), g, b, solver.Options{Eps: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("potential %.0f, check passed: %t\n", result.Potential[0], result.Check.Passed)
	// Output: potential 12, check passed: true
}

func ExampleSolver_Resistances() {
	g, err := graph.Complete(10)
	if err != nil {
		log.Fatal(err)
	}
	s, err := solver.New(g, solver.Options{Eps: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	results, err := s.Resistances(context.Background(), [][2]int{{0, 9}, {4, 4}})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Printf("%d to %d: %.2f\n", r.U, r.V, r.Value)
	}
	// Output:
	// 0 to 9: 0.20
	// 4 to 4: 0.00
}
