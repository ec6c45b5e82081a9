package graphio_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/drw/drw/graph/graphio"
)

func Example() {
	const roads = "From;To;Length\nYork;Leeds;40\nLeeds;Hull;62,5\nHull;Hull;3\n"
	ctx := context.Background()
	g, err := graphio.Read(ctx, strings.NewReader(roads), "roads.csv", graphio.Options{
		Weights: graphio.Resistance,
		Report:  func(r graphio.Reading) { fmt.Println(r.Notes) },
	})
	if err != nil {
		log.Fatal(err)
	}
	if err := graphio.Write(ctx, os.Stdout, g, graphio.EdgeList); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [dropped 1 self-loop (first on line 4)]
	// Hull Leeds 0.016
	// Leeds York 0.025
}
