package format

import (
	"bytes"
	"cmp"
	"regexp"
	"strconv"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// The file is one object, whose members come in any order. "nodes" lists an object for
// each node. Either "links" or "edges" lists an object for each edge, with a "source" and
// a "target", or "adjacency" has for each node a list of its neighbours, each with an "id".

// JSON is the node-link and the adjacency form of JSON.
var JSON = &Codec{
	Name: "json", Extensions: []string{".json"}, Offers: Attributes | Labels,
	Opens: regexp.MustCompile(`^\s*\{\s*"`).Match,
	Read:  readJSON,
}

type jsonReader struct {
	*load.Network
	*jsonWalker
	node       load.Node
	edge       load.Edge
	ends       ends
	lists      map[string]bool // "nodes" and "edges", once they have come
	undirected bool            // the file says so
	multigraph bool
	adjacency  bool
}

func readJSON(b *load.Builder) (*graph.Graph, error) {
	r := &jsonReader{Network: load.NewNetwork(b), jsonWalker: &jsonWalker{Stream: b.Stream(), s: b.Scanner, limit: text.MaxToken()}, lists: map[string]bool{}}
	nameBytes := b.NameBytes
	b.NameBytes = func() float64 { return nameBytes() + r.ends.written.PeakBytes() }
	if err := r.document(r.topLevel); err != nil {
		return nil, err
	}
	if !r.lists["nodes"] || !r.lists["edges"] {
		return nil, b.ErrorAt(0, `this is JSON, but it lacks a list of "nodes" or one of "links", "edges" or "adjacency"; save the graph with NetworkX's node_link_data, or as GraphML`)
	}
	if (r.undirected || r.multigraph && !r.Directed) && !r.adjacency { // which lists each edge at both its ends
		b.List.UndirectAll()
	}
	ids, err := r.resolveEnds()
	if err != nil {
		return nil, err
	}
	return r.GraphBy(func(end uint32) uint32 { return ids[end] })
}

func (r *jsonReader) topLevel(key string, value jsonKind) error {
	list, visit := "edges", r.readLink
	switch key {
	case "directed":
		r.undirected = string(r.token) == "false"
		r.Directed = string(r.token) == "true"
		return nil
	case "multigraph":
		r.multigraph = string(r.token) == "true"
		return nil
	case "nodes":
		list, visit = "nodes", r.readNode
	case "adjacency":
		r.adjacency = true
		r.Reading.Ends = [2]string{"list", "id"}
		visit = r.readNeighbours
	case "links", "edges":
	default:
		return nil
	}
	switch {
	case value != jsonArray:
		return r.errorf("%q is not a list; save the graph with NetworkX's node_link_data, or as GraphML", key)
	case r.lists[list]:
		return r.errorf("%q is a second list of %s; keep one", key, list)
	}
	r.lists[list] = true
	return r.elements(visit)
}

func (r *jsonReader) readNode(value jsonKind) (err error) {
	r.Useful()
	nd := &r.node
	nd.Reset(r.Line())
	if value != jsonObject {
		err = r.inNode("id", value)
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

func (r *jsonReader) inNode(key string, value jsonKind) (err error) {
	describe := func(value jsonKind) error {
		if value == jsonString || value == jsonWord && string(r.token) != "null" {
			r.DescribeNode(&r.node, key, r.token)
		}
		return nil
	}
	switch {
	case key == "id":
		r.ends.quotedIDs = r.ends.quotedIDs || value == jsonString
		r.node.ID, err = r.appendID(r.node.ID[:0], value)
		return err
	case value == jsonArray && (key == "pos" || key == "position"):
		return r.elements(describe)
	case key == "name" && value == jsonWord:
		r.ends.numericNames = r.ends.numericNames || text.IsNumber(string(r.token))
	}
	return describe(value)
}

// appendID appends the name that a value gives a node. A list is a tuple of Python's, and is spelled as one.
func (r *jsonReader) appendID(id []byte, value jsonKind) (_ []byte, err error) {
	switch {
	case value == jsonObject, value == jsonWord && string(r.token) == "null", value == jsonString && len(r.token) == 0:
		return nil, r.errorf("an id is empty, null or an object; it must be a number, a string or a list of those")
	case value == jsonArray:
		id = append(id, '(')
		gap := ""
		err = r.elements(func(value jsonKind) (err error) {
			id, err = r.appendID(append(id, gap...), value)
			gap = ", "
			if len(id) > r.limit {
				return r.tooLong()
			}
			return err
		})
		return append(id, ')'), err
	case value == jsonWord && bytes.ContainsAny(r.token, ".eE"):
		if plain, ok := load.Integer(string(r.token)); ok {
			return append(id, plain...), nil
		}
	}
	return append(id, r.token...), nil
}

func (r *jsonReader) readLink(value jsonKind) error {
	r.edge.Reset(r.Line())
	return r.readEdge(value, "source", "target")
}

// readNeighbours reads the edges of the next node.
func (r *jsonReader) readNeighbours(value jsonKind) error {
	r.Useful()
	place := r.ends.lists
	r.ends.lists++
	if value != jsonArray {
		return r.errorf(`"adjacency" must hold a list for each node`)
	}
	return r.elements(func(value jsonKind) error {
		r.edge.Reset(r.Line())
		r.edge.From = strconv.AppendInt(append(r.edge.From, byPlace), int64(place), 10)
		return r.readEdge(value, "", "id")
	})
}

// readEdge reads an edge whose ends have two keys, of which an empty one is known already.
func (r *jsonReader) readEdge(value jsonKind, from, to string) error {
	r.Useful()
	e := &r.edge
	if value != jsonObject {
		return r.errorf("an edge must be an object with the key %q", to)
	}
	err := r.members(func(key string, value jsonKind) (err error) {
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
func (r *jsonReader) describeEdge(key string, value jsonKind) error {
	switch {
	case value == jsonObject && len(key) < 100:
		return r.members(func(inner string, value jsonKind) error { return r.describeEdge(key+"."+inner, value) })
	case value == jsonWord && string(r.token) == "null":
		return nil
	}
	return r.DescribeEdge(&r.edge.Weighing, key, r.token)
}
