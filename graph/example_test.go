package graph_test

import (
	"fmt"
	"log"

	"github.com/drw/drw/graph"
)

func ExampleFromEdges() {
	g, err := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1, W: 1}, {U: 1, V: 2, W: 0.5}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Edges(), "edges,", g.Components().Count(), "components, degree of node 1:", g.Degree(1))
	// Output: 2 edges, 2 components, degree of node 1: 1.5
}
