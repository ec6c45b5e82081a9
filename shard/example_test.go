package shard_test

import (
	"context"
	"fmt"
	"log"

	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/shard"
)

func ExampleNew() {
	path, err := topology.New(context.Background(), "path", 10_000, topology.Options{})
	if err != nil {
		log.Fatal(err)
	}
	layout, err := shard.New(path.Graph)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the last node is in shard", layout.Slot(9_999)/shard.Size)
	// Output: the last node is in shard 2
}
