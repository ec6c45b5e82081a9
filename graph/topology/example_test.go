package topology_test

import (
	"context"
	"fmt"
	"log"

	"github.com/drw/drw/graph/topology"
)

func ExampleNew() {
	in, err := topology.New(context.Background(), "grid", 1000, topology.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Graph.Nodes(), "nodes and", in.Graph.Edges(), "edges; from", in.Source, "to", in.Sink)
	// Output: 1024 nodes and 1984 edges; from 0 to 1023
}
