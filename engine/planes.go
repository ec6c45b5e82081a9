package engine

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/shard"
)

// planes is the way that holds the queues of a lattice as bit planes, so that one
// operation serves a block of 512 nodes. It runs the paper's process only.
//
// A round leaves its packets in a bitmap for each port, and the next begins by
// adding those, shifted, to the queues. The bitmaps are double-buffered, so a
// round needs one barrier. Workers own runs of strips, which are called bands.
type planes struct {
	home    *region
	kernels kernels.Set
	layout  *shard.Layout
	lattice *lattice.Lattice
	crew    runner

	streams []stripStream // by strip

	// These are made when the way is first entered.
	queues []kernels.Planes
	ports  [2][lattice.MaxPorts][]uint64 // by parity
	sends  sendPlanes
	bands  []*band
	owners []uint16 // by block: its band

	parity  int  // which bitmaps the last round filled
	arrived bool // whether its packets are in the queues yet
}

// A stripStream fills whole cache lines, since the next may be another band's.
type stripStream struct {
	kernels.SFC
	_ [7]uint64
}

func (p *planes) name() Way { return Planes }

func (p *planes) place(slot uint32) uint32 { return p.lattice.Place(p.layout.Node(slot)) }
func (p *planes) slot(place uint32) uint32 { return p.layout.Slot(p.lattice.Node(place)) }

func (p *planes) begin(process Process) {
	p.streams = p.streams[:0]
	for i := range p.lattice.Strips {
		p.streams = append(p.streams, stripStream{SFC: kernels.NewSFC(kernels.NewPCG(process.Seed, firstStripStream+uint64(i)))})
	}
}

func (p *planes) save(s *snapshot) {
	for i := range p.streams {
		s.Strips = append(s.Strips, p.streams[i].SFC)
	}
}

// restore keeps the streams that begin made where the snapshot has none. They have not
// been drawn from, since the run that it saved had no planes, or fewer and longer strips.
func (p *planes) restore(s *snapshot) {
	for i := range min(len(p.streams), len(s.Strips)) {
		p.streams[i].SFC = s.Strips[i]
	}
}

func (p *planes) enter() {
	if p.queues == nil {
		p.allocate()
	}
	p.placeSinks()
	home := p.home
	for slot, part := range home.queues {
		if part != 0 {
			p.add(uint32(slot), int64(int8(part)))
		}
	}
	for _, slot := range home.spilled {
		rest := home.spill[slot]
		home.spill[slot] = 0 // so that the band lists it afresh
		p.add(slot, rest)
	}
	clear(home.queues)
	home.spilled, p.arrived = home.spilled[:0], true
}

// placeSinks gives each stretch the sinks that lie in it.
func (p *planes) placeSinks() {
	for _, b := range p.bands {
		for i := range b.stretches {
			b.stretches[i].sinks = nil
		}
	}
	for i := range p.home.sinks {
		sink := &p.home.sinks[i]
		place := p.place(sink.slot)
		stretches := p.owner(place).stretches
		s := &stretches[slices.IndexFunc(stretches, func(s stretch) bool { return int(place) < s.to })]
		s.sinks = append(s.sinks, placedSink{sink, place})
	}
}

func (p *planes) leave() {
	p.settle()
	for i := range p.queues {
		q := &p.queues[i]
		for w := range q[0] {
			for place := range places(q[0][w]|q[1][w]|q[2][w]|q[3][w], 8*i+w) {
				p.home.queues[p.slot(place)] = byte(p.count(place))
			}
		}
		*q = kernels.Planes{}
	}
	for _, b := range p.bands {
		for _, place := range b.spilled {
			p.home.spilled = append(p.home.spilled, p.slot(place))
		}
		b.spilled = b.spilled[:0]
	}
	p.home.settle() // a count may be 0 while its spill waits to top it up
	p.sends.drain(p.credit)
}

// credit moves sends out of the planes: weight of them for each node in a bitmap that starts at the given word.
func (p *planes) credit(bitmap []uint64, first int, weight int64) {
	for w, word := range bitmap {
		for place := range places(word, first+w) {
			p.home.sends[p.slot(place)] += weight
		}
	}
}

// places yields the places of the set bits of a bitmap's w-th word.
func places(word uint64, w int) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for ; word != 0 && yield(uint32(64*w+bits.TrailingZeros64(word))); word &= word - 1 {
		}
	}
}

func (p *planes) owner(place uint32) *band { return p.bands[p.owners[place/lattice.BlockSize]] }

func (p *planes) add(slot uint32, packets int64) {
	if s := p.home.sinks.at(slot); s != nil {
		s.absorbed += packets
		return
	}
	place := p.place(slot)
	p.owner(place).add(place, packets)
}

func (p *planes) round(fresh *packets, _ int64) (moves int) {
	for _, slot := range fresh[plus] {
		place := p.place(slot)
		b := p.owner(place)
		b.fresh = append(b.fresh, place)
	}
	moves = p.crew.Run(p, len(p.bands))
	p.parity, p.arrived = p.parity^1, false
	p.sends.advance()
	return moves
}

func (p *planes) RunLane(i int) (moves int) { return p.bands[i].run() }

func (p *planes) settle() {
	for _, b := range p.bands {
		if !p.arrived {
			b.collect()
			for i := range b.stretches {
				b.receive(&b.stretches[i])
			}
		}
	}
	p.arrived = true
}

func (p *planes) queue(slot uint32) int64 { return p.count(p.place(slot)) + p.home.spill[slot] }
func (p *planes) sent(slot uint32) int64  { return p.sends.at(p.place(slot)) + p.home.sent(slot) }

// count returns the part of a queue that is in the planes.
func (p *planes) count(place uint32) int64 {
	q, w, i := &p.queues[place/lattice.BlockSize], place/64%8, place%64
	return int64(q[0][w]>>i&1 | q[1][w]>>i&1<<1 | q[2][w]>>i&1<<2 | q[3][w]>>i&1<<3)
}

// change turns a place's count from one value into another.
func (p *planes) change(place uint32, from, to int64) {
	q, w, i, flips := &p.queues[place/lattice.BlockSize], place/64%8, place%64, uint64(from^to)
	for k := range q {
		q[k][w] ^= flips >> k & 1 << i
	}
}
