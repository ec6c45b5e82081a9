package graph

import (
	"fmt"
	"strconv"
)

// Labels maps between node numbers and the names a user knows the nodes by.
type Labels interface {
	// Len returns the number of nodes named.
	Len() int
	// Name returns the name of node u.
	Name(u int) string
	// Lookup returns the node with the given name.
	Lookup(name string) (u int, ok bool)
}

// Numbered returns labels that count n nodes from first.
func Numbered(first, n int) Labels { return numbered{first, n} }

type numbered struct{ first, n int }

func (l numbered) Len() int          { return l.n }
func (l numbered) Name(u int) string { return strconv.Itoa(l.first + u) }

func (l numbered) Lookup(name string) (int, bool) {
	id, err := strconv.Atoi(name)
	if err != nil || id < l.first || id-l.first >= l.n {
		return 0, false
	}
	return id - l.first, true
}

// WithLabels returns a graph that shares g's edges and has the given names.
func (g *Graph) WithLabels(labels Labels) (*Graph, error) {
	if labels.Len() != g.n {
		return nil, fmt.Errorf("%d names for %d nodes", labels.Len(), g.n)
	}
	named := *g
	named.labels = labels
	return &named, nil
}

// Name returns the name of node u. A graph without labels counts from 0.
func (g *Graph) Name(u int) string { return g.names().Name(u) }

// Lookup returns the node with the given name.
func (g *Graph) Lookup(name string) (u int, ok bool) { return g.names().Lookup(name) }

func (g *Graph) names() Labels {
	if g.labels == nil {
		return numbered{0, g.n}
	}
	return g.labels
}
