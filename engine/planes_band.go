package engine

import (
	"math/bits"

	"golang.org/x/sys/cpu"

	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/kernels"
)

// A band is one worker's run of strips in the planes.
type band struct {
	planes    *planes
	stretches []stretch

	fresh   []uint32 // the places of this round's injections
	spilled []uint32 // its places whose queues overflow the planes

	// Strays go by mail. The graph fixes which bands are neighbours, so each has only those mailboxes.
	outboxes []*strayBox // by receiving band, or nil
	out, in  []*strayBox

	ports [lattice.MaxPorts][]uint64 // scratch

	_ cpu.CacheLinePad
}

// A stretch is some adjacent strips of a band that have the same taps. Strips are short so
// that bands can be even, and a stretch is long so that it is worth a call to a kernel.
type stretch struct {
	from, to int // places
	strips   []lattice.Strip
	streams  []stripStream
	taps     [2][]kernels.Tap // by parity
	sinks    []placedSink
}

type placedSink struct {
	*sink
	place uint32
}

// A strayBox holds, by parity, the stray packets from one band to another or to itself.
type strayBox [2]struct {
	arrivals []arrival
	_        cpu.CacheLinePad
}

func newStrayBox() *strayBox {
	const room = 8 // whole cache lines, so that no other box has a part of them
	return &strayBox{{arrivals: make([]arrival, 0, room)}, {arrivals: make([]arrival, 0, room)}}
}

// An arrival is a packet for each of some places in one word.
type arrival struct {
	places uint64
	word   uint32
}

// A long queue keeps this many packets in the planes and the rest in its spill. It
// sends one in a round, so it need only be topped up once in this many rounds.
const reserve = 8

// run is the band's part of a round. Each stretch receives and sends while it is in cache.
func (b *band) run() (moves int) {
	p := b.planes
	if len(b.fresh) > 0 {
		for _, place := range b.fresh {
			b.add(place, 1)
		}
		b.fresh = b.fresh[:0]
	}
	if !p.arrived {
		b.collect()
	}
	if p.sends.rounds%reserve == 0 {
		b.topUp()
	}
	for _, box := range b.out {
		box[p.parity^1].arrivals = box[p.parity^1].arrivals[:0]
	}
	for i := range b.stretches {
		if !p.arrived {
			b.receive(&b.stretches[i])
		}
		moves += b.send(&b.stretches[i])
	}
	return moves
}

// collect delivers the last round's strays.
func (b *band) collect() {
	p := b.planes
	for _, box := range b.in {
		for _, a := range box[p.parity].arrivals {
			q, w, carry := &p.queues[a.word/8], a.word%8, a.places
			for k := range q {
				q[k][w], carry = q[k][w]^carry, q[k][w]&carry
			}
			if q[2][w]&q[3][w] != 0 {
				b.relieve(int(a.word / 8))
			}
		}
	}
}

// receive delivers the last round's other packets to a stretch, and empties its sinks.
func (b *band) receive(s *stretch) {
	p := b.planes
	p.kernels.Receive(p.queues[s.from/lattice.BlockSize:s.to/lattice.BlockSize], s.taps[p.parity])
	for _, sink := range s.sinks {
		if count := p.count(sink.place); count > 0 {
			sink.absorbed += count
			p.change(sink.place, count, 0)
			if spill := &p.home.spill[sink.slot]; *spill > 0 { // after a crowd of strays
				sink.absorbed += *spill
				*spill = 0
			}
		}
	}
}

// send takes a packet from each busy queue of a stretch, and counts the sends.
func (b *band) send(s *stretch) (moves int) {
	for i := range s.strips {
		moves += b.sendStrip(&s.strips[i], &s.streams[i].SFC)
	}
	p := b.planes
	if overflow := p.sends.add(p.kernels, s.from/64, s.to/64); overflow != nil {
		p.credit(overflow, s.from/64, sendPeriod)
	}
	return moves
}

func (b *band) sendStrip(strip *lattice.Strip, stream *kernels.SFC) (moves int) {
	p := b.planes
	from, to, ports := strip.From/64, strip.To/64, &p.ports[p.parity^1]
	out := &b.ports
	for port := range strip.Width {
		out[port] = ports[port][from:to]
	}
	moves, crowded := p.kernels.Send(p.queues[from/8:to/8], strip.Ports, stream, p.sends.next(from, to), out[:strip.Width])
	for ; crowded != 0; crowded &= crowded - 1 {
		b.relieve(from/8 + bits.TrailingZeros64(crowded))
	}
	for i := range strip.Strays {
		b.post(&strip.Strays[i], &ports[strip.Strays[i].Port][strip.Strays[i].Word])
	}
	return moves
}

// post takes the stray packets out of a word of a port's bitmap, and mails them.
func (b *band) post(strays *lattice.Strays, word *uint64) {
	p := b.planes
	for sent := *word & strays.Mask; sent != 0; {
		bundle := strays.Bundle(sent)
		box := &b.outboxes[p.owners[bundle.Word/8]][p.parity^1]
		box.arrivals = append(box.arrivals, arrival{bits.RotateLeft64(sent&bundle.Mask, int(bundle.Rotation)), bundle.Word})
		sent &^= bundle.Mask
	}
	*word &^= strays.Mask
}

// add adds packets to a queue, and leaves its count below [kernels.Crowded].
func (b *band) add(place uint32, packets int64) {
	p := b.planes
	count := p.count(place)
	if packets < kernels.Crowded-count {
		p.change(place, count, count+packets)
		return
	}
	spill := &p.home.spill[p.slot(place)]
	if *spill == 0 {
		b.spilled = append(b.spilled, place)
	}
	*spill += count + packets - reserve
	p.change(place, count, reserve)
}

// relieve spills the crowded counts of a block.
func (b *band) relieve(block int) {
	q := &b.planes.queues[block]
	for w := range q[0] {
		for place := range places(q[2][w]&q[3][w], 8*block+w) {
			b.add(place, 0)
		}
	}
}

// topUp moves packets from each spill into the planes, up to the reserve.
func (b *band) topUp() {
	p, kept := b.planes, b.spilled[:0]
	for _, place := range b.spilled {
		count, spill := p.count(place), &p.home.spill[p.slot(place)]
		more := min(max(reserve-count, 0), *spill)
		p.change(place, count, count+more)
		*spill -= more
		if *spill != 0 {
			kept = append(kept, place)
		}
	}
	b.spilled = kept
}
