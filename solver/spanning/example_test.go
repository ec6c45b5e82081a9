package spanning_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver/spanning"
)

// The three trees of this triangle have weights 1, 2 and 2, so its heavy edge is in
// four samples out of five.
func Example() {
	heavy := graph.Edge{U: 0, V: 2, W: 2}
	g, err := graph.FromEdges(3, []graph.Edge{{U: 0, V: 1, W: 1}, {U: 1, V: 2, W: 1}, heavy})
	if err != nil {
		log.Fatal(err)
	}
	sampler, err := spanning.New(g, spanning.Options{Method: spanning.Wilson, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	const samples = 10_000
	count := 0.0
	for tree, err := range sampler.Trees(context.Background(), samples) {
		if err != nil {
			log.Fatal(err)
		}
		if slices.Contains(tree, heavy) {
			count++
		}
	}
	fmt.Printf("%.1f\n", count/samples)
	// Output: 0.8
}
