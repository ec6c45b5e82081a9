package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
)

// An observer watches a complete graph fill from one source.
func Example() {
	g, err := graph.Complete(1000)
	if err != nil {
		log.Fatal(err)
	}
	longest := int64(0)
	e, err := engine.New(g, engine.Options{Observer: func(e *engine.Engine) {
		longest = max(longest, e.Queue(0))
	}})
	if err != nil {
		log.Fatal(err)
	}
	err = e.Start(engine.Process{Sources: []engine.Source{{Node: 0, Rate: 0.25}}, Sink: 999, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	if err := e.Run(context.Background(), 10_000); err != nil {
		log.Fatal(err)
	}
	queued, _ := e.Queued()
	fmt.Println(e.Totals().Injected, "injected =", e.Totals().Absorbed, "absorbed +", queued, "queued")
	fmt.Println("longest queue at the source:", longest)
	// Output:
	// 2485 injected = 2205 absorbed + 280 queued
	// longest queue at the source: 4
}
