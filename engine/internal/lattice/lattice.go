// Package lattice finds the graphs on which a hop needs no lookup.
//
// Each node of such a graph has a place, which is a bit in a bitmap, and up to
// four ports. Over long runs of places, a port leads a fixed distance away, so one
// shift of a bitmap moves all the packets that go through it. The few arcs that
// do not fit are strays, and are listed.
//
// The result depends on the graph alone, because random streams belong to strips.
package lattice

import (
	"math/bits"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/kernels"
)

// Sizes, in places.
const (
	BlockSize = 512
	StripSize = 32 * BlockSize // at most; a million nodes then have a strip for each of about 64 workers
)

// MaxPorts is the highest degree in a lattice.
const MaxPorts = 4

// A Lattice is a graph laid out for bit planes. It is safe for concurrent use.
type Lattice struct {
	Strips []Strip // in order, covering all the places
	Reach  int     // the farthest that a tap reads outside them
	heap   bool    // whether places are those of a binary tree, or the nodes' own numbers
}

// A Strip is a run of whole blocks that all receive in the same way.
type Strip struct {
	From, To int
	Taps     []Tap
	Ports    []*kernels.Ports // by block; equal ones are shared, to stay in cache
	Width    int              // the ports in use: 2 or 4
	Strays   []Strays
	Work     int // in proportion to the time of a round
}

// A Tap says that each place receives what the place Offset from it sends through a port.
type Tap struct{ Port, Offset int }

// Strays are the arcs that leave one word of places by one port, and that no tap carries.
type Strays struct {
	Port, Word int
	Mask       uint64
	Bundles    []Bundle // for each bit of the mask, the bundle that holds it
}

// A Bundle is those of some strays that lead equally far and into one word, so that one
// rotation moves all their packets.
type Bundle struct {
	Mask     uint64 // the places that they leave
	Word     uint32 // that they reach
	Rotation uint8  // to the left
}

// add makes a stray of the arc from the i-th place of the word, which is past all before it.
func (s *Strays) add(i int, to uint32) {
	bundle := Bundle{1 << i, to / 64, uint8(to-uint32(i)) % 64}
	alike := func(b Bundle) bool { return b.Word == bundle.Word && b.Rotation == bundle.Rotation }
	for j := range s.Bundles {
		if other := &s.Bundles[j]; alike(*other) {
			other.Mask |= 1 << i
			bundle.Mask = other.Mask
		}
	}
	s.Mask, s.Bundles = s.Mask|1<<i, append(s.Bundles, bundle)
}

// count returns how many different bundles there are.
func (s *Strays) count() (bundles int) {
	for left := s.Mask; left != 0; left &^= s.Bundle(left).Mask {
		bundles++
	}
	return bundles
}

// Bundle returns the bundle of the first of some of the strays.
func (s *Strays) Bundle(some uint64) *Bundle {
	return &s.Bundles[bits.OnesCount64(s.Mask&(some&-some-1))]
}

// Find returns the lattice of g, or nil if g has none in which the share of
// strays among the arcs is at most the tolerance.
func Find(g *graph.Graph, tolerance float64) *Lattice {
	if g.Weighted() || g.Implicit() || g.Edges() == 0 || g.MaxDegree() > MaxPorts {
		return nil
	}
	l := &Lattice{heap: isHeap(g)}
	runs := heapRuns
	if !l.heap {
		runs = diagonalRuns
	}
	for _, run := range runs(g) {
		size := StripSize
		if len(run.Taps) == 3 { // a node with three ports often draws again, so its strip takes twice as long
			size /= 2
		}
		for from := run.From; from < run.To; from += size {
			l.Strips = append(l.Strips, Strip{From: from, To: min(from+size, run.To), Taps: run.Taps})
		}
		for _, tap := range run.Taps {
			l.Reach = max(l.Reach, -(run.From + tap.Offset), tap.Offset)
		}
	}
	b := builder{Lattice: l, graph: g, shared: map[[MaxPorts]kernels.Block]*kernels.Ports{}}
	for i := range l.Strips {
		b.fill(&l.Strips[i])
		if float64(b.strays) > tolerance*2*float64(g.Edges()) {
			return nil
		}
	}
	return l
}

// Places returns the number of places, of which some may have no node.
func (l *Lattice) Places() int { return l.Strips[len(l.Strips)-1].To }

// Place returns the place of a node.
func (l *Lattice) Place(node int) uint32 {
	if l.heap {
		return mirror(uint32(node + 1))
	}
	return uint32(node)
}

// Node returns the node in a place. For an empty place it is not in the graph.
func (l *Lattice) Node(place uint32) int {
	if l.heap {
		return int(mirror(place)) - 1
	}
	return int(place)
}

// port returns the port by which a tap carries packets between two places.
func (l *Lattice) port(from, to uint32) (port int, ok bool) {
	i, _ := slices.BinarySearchFunc(l.Strips, int(to)+1, func(s Strip, end int) int { return s.To - end })
	for _, tap := range l.Strips[i].Taps {
		if int(to)+tap.Offset == int(from) {
			return tap.Port, true
		}
	}
	return 0, false
}

// A builder gives each arc a port.
type builder struct {
	*Lattice
	graph  *graph.Graph
	shared map[[MaxPorts]kernels.Block]*kernels.Ports
	strays int
}

// A unit of work is about 3 ns with AVX-512. These, and the work of a block, are fitted to
// the times of single strips of the grid and the binary tree, as BenchmarkCriticalPath takes them.
const stripWork, bundleWork = 24, 6

func (b *builder) fill(s *Strip) {
	s.Width, s.Work = 2, stripWork
	for first := s.From / 64; first < s.To/64; first += BlockSize / 64 {
		var has [MaxPorts]kernels.Block
		uneven := 0 // the nodes that may have to draw again
		for w := range has[0] {
			word := b.connect(s, first+w)
			for port, nodes := range word {
				has[port][w] = nodes
			}
			if word[2]|word[3] != 0 {
				s.Width = 4
				uneven += bits.OnesCount64((word[1] | word[2] | word[3]) &^ (word[0] & word[1] & word[2] & word[3]))
			}
		}
		if b.shared[has] == nil {
			b.shared[has] = kernels.NewPorts(has)
		}
		s.Ports = append(s.Ports, b.shared[has])
		s.Work += 2 + s.Width + bits.Len(uint(uneven+uneven/2))
	}
	for _, strays := range s.Strays {
		s.Work += bundleWork * strays.count()
	}
}

// connect returns, for each port, the nodes of one word that have it. An arc that
// no tap carries takes the first port that is left, and joins the strip's strays.
func (b *builder) connect(s *Strip, word int) (has [MaxPorts]uint64) {
	var strays [MaxPorts]Strays
	for i := range 64 {
		from, bit := uint32(64*word+i), uint64(1)<<i
		u := b.Node(from)
		if u < 0 || u >= b.graph.Nodes() {
			continue
		}
		left := make([]uint32, 0, MaxPorts)
		for _, v := range b.graph.Neighbors(u) {
			to := b.Place(int(v))
			if port, ok := b.port(from, to); ok {
				has[port] |= bit
			} else {
				left = append(left, to)
			}
		}
		for _, to := range left {
			port := slices.IndexFunc(has[:], func(nodes uint64) bool { return nodes&bit == 0 })
			has[port] |= bit
			strays[port].Port, strays[port].Word = port, word
			strays[port].add(i, to)
			b.strays++
		}
	}
	for _, some := range strays {
		if some.Mask != 0 {
			s.Strays = append(s.Strays, some)
		}
	}
	return has
}
