package format

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// CheckNumbered requires names that count from 0 or from 1.
func CheckNumbered(_ context.Context, g *graph.Graph) error {
	first := 1
	if g.Nodes() > 0 && g.Name(0) == "0" {
		first = 0
	}
	for u := range g.Nodes() {
		if g.Name(u) != strconv.Itoa(first+u) {
			return fmt.Errorf("this format numbers the nodes 1 to %d and would lose the name %s; write .csv instead", g.Nodes(), text.Quote(g.Name(u)))
		}
	}
	return nil
}

// CheckDeclared is [CheckNumbered] for a format that has no line for an isolated node.
func CheckDeclared(ctx context.Context, g *graph.Graph) error {
	if !load.Plausible(g.Nodes(), g.Edges()) {
		return errors.New("nearly all nodes are isolated, so the file would be taken for a damaged one; write .graph instead")
	}
	return CheckNumbered(ctx, g)
}
