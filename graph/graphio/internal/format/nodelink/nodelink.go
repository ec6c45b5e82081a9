// Package nodelink reads the JSON of NetworkX and D3.
//
// The file is one object, whose members come in any order. "nodes" lists an object for
// each node. Either "links" or "edges" lists an object for each edge, with a "source" and
// a "target", or "adjacency" has for each node a list of its neighbours, each with an "id".
package nodelink

import (
	"bytes"
	"cmp"
	"regexp"
	"strconv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/network"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// Codec is the node-link and the adjacency form of JSON.
var Codec = &format.Codec{
	Name: "json", Extensions: []string{".json"}, Common: true, Offers: format.Attributes | format.Labels,
	Opens: regexp.MustCompile(`^\s*\{\s*"`).Match,
	Read:  read,
}

type reader struct {
	*network.Network
	*walker
	node       network.Node
	edge       network.Edge
	ends       ends
	lists      map[string]bool // "nodes" and "edges", once they have come
	undirected bool            // the file says so
	adjacency  bool
}

func read(b *load.Builder) (*graph.Graph, error) {
	r := &reader{Network: network.New(b, "weight", "value"), walker: &walker{Stream: b.Stream(), s: b.Scanner, limit: text.MaxToken()}, lists: map[string]bool{}}
	nameBytes := b.NameBytes
	b.NameBytes = func() float64 { return nameBytes() + r.ends.written.PeakBytes() }
	if err := r.document(r.topLevel); err != nil {
		return nil, err
	}
	if !r.lists["nodes"] || !r.lists["edges"] {
		return nil, b.ErrorAt(0, `this is JSON, but it lacks a list of "nodes" or one of "links", "edges" or "adjacency"; save the graph with NetworkX's node_link_data, or as GraphML`)
	}
	if r.undirected && !r.adjacency { // which lists each edge at both its ends
		b.List.UndirectAll()
	}
	ids, err := r.resolveEnds()
	if err != nil {
		return nil, err
	}
	return r.GraphBy(func(end uint32) uint32 { return ids[end] })
}

func (r *reader) topLevel(key string, value kind) error {
	list, visit := "edges", r.readLink
	switch key {
	case "directed":
		r.undirected = string(r.token) == "false"
		return nil
	case "nodes":
		list, visit = "nodes", r.readNode
	case "adjacency":
		r.adjacency, r.Reading.Ends, visit = true, [2]string{"list", "id"}, r.readNeighbours
	case "links", "edges":
	default:
		return nil
	}
	switch {
	case value != array:
		return r.errorf("%q is not a list; save the graph with NetworkX's node_link_data, or as GraphML", key)
	case r.lists[list]:
		return r.errorf("%q is a second list of %s; keep one", key, list)
	}
	r.lists[list] = true
	return r.elements(visit)
}

func (r *reader) readNode(value kind) (err error) {
	r.Useful()
	nd := &r.node
	nd.Reset(r.Line())
	if value != object {
		nd.ID, err = r.appendID(nd.ID, value)
	} else {
		err = r.members(r.inNode)
	}
	if err != nil {
		return err
	}
	if len(nd.ID) == 0 { // D3 goes by the name, or by the place in the list
		r.ends.noteName(nd.Values[1], r.IDs.Len())
		nd.ID = strconv.AppendInt(nd.ID, int64(r.IDs.Len()), 10)
	}
	return r.AddNode(nd)
}

func (r *reader) inNode(key string, value kind) (err error) {
	describe := func(value kind) error {
		if value == quoted || value == word && string(r.token) != "null" {
			r.DescribeNode(&r.node, key, r.token)
		}
		return nil
	}
	switch {
	case key == "id":
		r.node.ID, err = r.appendID(r.node.ID[:0], value)
		return err
	case value == array && (key == "pos" || key == "position"):
		return r.elements(describe)
	case key == "name" && value == word:
		r.ends.numeric = r.ends.numeric || text.IsNumber(string(r.token))
	}
	return describe(value)
}

// appendID appends the name that a value gives a node. A list is a tuple of Python's, and is spelled as one.
func (r *reader) appendID(id []byte, value kind) (_ []byte, err error) {
	switch {
	case value == object, value == word && string(r.token) == "null", value == quoted && len(r.token) == 0:
		return nil, r.errorf("an id is empty, null or an object; it must be a number, a string or a list of those")
	case value == array:
		id = append(id, '(')
		gap := ""
		err = r.elements(func(value kind) (err error) {
			id, err = r.appendID(append(id, gap...), value)
			if gap = ", "; len(id) > r.limit {
				return r.tooLong()
			}
			return err
		})
		return append(id, ')'), err
	case value == word && bytes.ContainsAny(r.token, ".eE"):
		if plain, ok := names.Integer(string(r.token)); ok {
			return append(id, plain...), nil
		}
	}
	return append(id, r.token...), nil
}

func (r *reader) readLink(value kind) error {
	r.edge.Reset(r.Line())
	return r.readEdge(value, "source", "target")
}

// readNeighbours reads the edges of the next node.
func (r *reader) readNeighbours(value kind) error {
	r.Useful()
	place := r.ends.lists
	if r.ends.lists++; value != array {
		return r.errorf(`"adjacency" must hold a list for each node`)
	}
	return r.elements(func(value kind) error {
		r.edge.Reset(r.Line())
		r.edge.From = strconv.AppendInt(append(r.edge.From, byPlace), int64(place), 10)
		return r.readEdge(value, "", "id")
	})
}

// readEdge reads an edge whose ends have two keys, of which an empty one is known already.
func (r *reader) readEdge(value kind, from, to string) error {
	r.Useful()
	e := &r.edge
	if value != object {
		return r.errorf("an edge must be an object with the key %q", to)
	}
	err := r.members(func(key string, value kind) (err error) {
		switch {
		case key == from && from != "":
			e.From, err = r.appendID(append(e.From[:0], markOf(value)), value)
		case key == to:
			e.To, err = r.appendID(append(e.To[:0], markOf(value)), value)
		default:
			err = r.describeEdge(key, value)
		}
		return err
	})
	if err != nil {
		return err
	}
	if len(e.From) == 0 || len(e.To) == 0 {
		return r.errorf("this edge lacks its %q or its %q", cmp.Or(from, "node"), to)
	}
	return r.AddEdgeBetween(e, r.ends.code(e.From, e.Line), r.ends.code(e.To, e.Line))
}

// describeEdge gives the edge an attribute. Those within an object are named as in data.weight.
func (r *reader) describeEdge(key string, value kind) error {
	switch {
	case value == object && len(key) < 100:
		return r.members(func(inner string, value kind) error { return r.describeEdge(key+"."+inner, value) })
	case value == word && string(r.token) == "null":
		return nil
	}
	return r.DescribeEdge(&r.edge, key, r.token)
}
