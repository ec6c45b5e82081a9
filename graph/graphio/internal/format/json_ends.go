package format

import (
	"slices"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// An end of an edge is kept as it was written, after a mark that says how. What it means
// shows only when the nodes are known, and they may come last.
const (
	byNumber = 'n' // as byText, or in older files a place in the list of nodes
	byText   = 't' // an id, or the name of a node that has none
	byPlace  = 'p'
)

func markOf(value jsonKind) byte {
	if value == jsonWord {
		return byNumber
	}
	return byText
}

type ends struct {
	written load.NameSet
	lines   []int // by code: the first that has the end
	lists   int   // of neighbours
	named   []namedNode

	numericNames bool // some node's name is a number without quotes
	quotedIDs    bool // some id is a string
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

// resolveEnds returns the place in the list of nodes for each code. A number is an id if the
// ids are numbers too. Otherwise it may be a name, an id in quotes or a place, and is the only
// one of them that fits every edge.
func (r *jsonReader) resolveEnds() ([]uint32, error) {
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
	unknown := -1
	allPlaces := !r.adjacency
	numbersName := r.ends.numericNames && r.ends.allNamed(byName)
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
		ids[code], places[code] = uint32(id), uint32(place)
		if id < 0 && unknown < 0 {
			unknown = code
		}
	}
	switch chosen := r.Opts.Names; {
	case unknown >= 0 && !allPlaces:
		return nil, r.ErrorAt(r.ends.lines[unknown], "an edge ends at %s, but no one node has that id; declare the node, or correct the edge", text.Quote(r.ends.written.Name(unknown)[1:]))
	case chosen == load.PlaceNames && !allPlaces:
		return nil, r.ErrorAt(0, "-names place needs ends that are whole numbers below %d, without quotes", n)
	case chosen == load.PlaceNames, unknown >= 0:
		r.Note("the edges give the nodes by their places in the list")
		return places, nil
	case chosen == load.AutoNames && allPlaces && (numbersName || r.ends.quotedIDs) && !slices.Equal(ids, places):
		named := text.If("-names id", "they are the ids")
		if numbersName {
			named = text.If("-names label", "they are the names")
		}
		r.Ask(r.ends.lines[0], "the ends of the edges could name the nodes, or be places in their list; which are they?",
			text.If("-names place", "they are places, from 0, as in D3's older files"), named)
	}
	return ids, nil
}
