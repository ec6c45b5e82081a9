package queues_test

import (
	"context"
	"fmt"
	"log"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/queues"
)

// Two sensors on a line report to a sink at its end.
func Example() {
	g, err := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1, W: 1}, {U: 1, V: 2, W: 1}, {U: 2, V: 3, W: 1}})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	study, err := queues.New(ctx, g, []float64{1, 1, 0, 0}, 3, queues.Options{Loads: []float64{0.4, 1.2}, Seeds: 4})
	if err != nil {
		log.Fatal(err)
	}
	exact := study.Exact()
	fmt.Printf("node %d limits the rate to %.2f\n", exact.Bottleneck, exact.BetaStar)

	rates, err := study.Run(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range rates {
		fmt.Printf("β = %.2f: stable %v, throughput %.2f\n", r.Beta, r.Stable, r.Throughput.Mean)
	}
	// Output:
	// node 1 limits the rate to 0.25
	// β = 0.10: stable true, throughput 0.10
	// β = 0.30: stable false, throughput 0.25
}
