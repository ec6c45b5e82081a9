package baseline_test

import (
	"context"
	"fmt"
	"log"

	"github.com/drw/drw/bench/baseline"
	"github.com/drw/drw/graph"
)

// Both solvers find the effective resistance across an edge of a triangle, 2/3.
func Example() {
	g, err := graph.Complete(3)
	if err != nil {
		log.Fatal(err)
	}
	b := []float64{1, 0, -1}
	gossip, err := baseline.NewKaczmarz(g, b, 1)
	if err != nil {
		log.Fatal(err)
	}
	chebyshev, err := baseline.NewChebyshev(g, b, baseline.APriori(g))
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range []baseline.Solver{gossip, chebyshev} {
		if err := s.Step(context.Background(), 50); err != nil {
			log.Fatal(err)
		}
		x := s.Potentials()
		fmt.Printf("%.4f after %d rounds and %.0f messages\n", x[0]-x[2], s.Rounds(), s.Messages())
	}
	// Output:
	// 0.6667 after 50 rounds and 200 messages
	// 0.6667 after 50 rounds and 300 messages
}
