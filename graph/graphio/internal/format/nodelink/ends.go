package nodelink

import (
	"slices"

	"github.com/drw/drw/graph/graphio/internal/names"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// An end of an edge is kept as it was written, after a mark that says how. What it means
// shows only when the nodes are known, and they may come last.
const (
	byNumber = 'n' // as byText, or in older files a place in the list of nodes
	byText   = 't' // an id, or the name of a node that has none
	byPlace  = 'p'
)

func markOf(value kind) byte {
	if value == word {
		return byNumber
	}
	return byText
}

type ends struct {
	written names.Set
	lines   []int // by code: the first that has the end
	lists   int   // of neighbours
	named   []namedNode
	numeric bool // some node's name is a number without quotes
}

// A namedNode has a name and no id.
type namedNode struct {
	name  string
	place int
}

func (e *ends) code(end []byte, line int) int {
	code := e.written.Index(end)
	if code == len(e.lines) {
		e.lines = append(e.lines, line)
	}
	return code
}

func (e *ends) noteName(name []byte, place int) {
	if len(name) > 0 {
		e.named = append(e.named, namedNode{string(name), place})
	}
}

// allNamed reports whether every end is the name of a node.
func (e *ends) allNamed(byName map[string]int) bool {
	for code := range e.lines {
		if _, ok := byName[e.written.Name(code)[1:]]; !ok {
			return false
		}
	}
	return true
}

// resolveEnds returns the place in the list of nodes for each code. Numbers are names if
// all of them are, unless the names are in quotes. They are places if some of them are no
// ids and all of them can be places.
func (r *reader) resolveEnds() ([]uint32, error) {
	n := r.IDs.Len()
	if r.adjacency && r.ends.lists != n {
		return nil, r.ErrorAt(0, `"adjacency" has %s for %s; it needs one for each`, text.Count(r.ends.lists, "list"), text.Count(n, "node"))
	}
	byName := map[string]int{}
	for _, nd := range r.ends.named {
		if _, again := byName[nd.name]; again {
			nd.place = -1
		}
		byName[nd.name] = nd.place
	}
	ids, places := make([]uint32, len(r.ends.lines)), make([]uint32, len(r.ends.lines))
	unknown, allPlaces, numbersName := -1, !r.adjacency, r.ends.numeric && r.ends.allNamed(byName)
	for code := range ids {
		end := r.ends.written.Name(code)
		place, isPlace := text.Digits([]byte(end[1:]))
		allPlaces = allPlaces && end[0] == byNumber && isPlace && place < n
		id, named := byName[end[1:]]
		switch {
		case end[0] == byPlace:
			id = place
		case end[0] == byNumber && !numbersName || !named:
			id = r.IDs.Find([]byte(end[1:]))
		}
		if ids[code], places[code] = uint32(id), uint32(place); id < 0 && unknown < 0 {
			unknown = code
		}
	}
	if unknown < 0 {
		if numbersName && allPlaces && !slices.Equal(ids, places) {
			r.WarnAt(r.ends.lines[0], "the edges are taken to give the nodes by their names, though the numbers could be places in the list, as in D3's older files; give each node an id to settle it")
		}
		return ids, nil
	}
	line, end := r.ends.lines[unknown], text.Quote(r.ends.written.Name(unknown)[1:])
	if !allPlaces {
		return nil, r.ErrorAt(line, "an edge ends at %s, but no one node has that id; declare the node, or correct the edge", end)
	}
	r.WarnAt(line, "no node has the id %s, so the edges are taken to give the nodes by their places in the list, from 0, as in D3's older files", end)
	return places, nil
}
