package engine

import (
	"math/bits"

	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/kernels"
)

// A band is one worker's run of strips in the planes.
type band struct {
	planes      *planes
	first, last int    // strips
	from, to    uint32 // places

	posted   [2][]uint32 // by parity: where its stray packets go
	spilled  []uint32    // its places whose queues overflow the planes
	absorbed int64       // not yet in the region's count

	_ [64]byte // keeps the next band off this one's cache line
}

// A long queue keeps this many packets in the planes and the rest in its spill. It
// sends one in a round, so it need only be topped up once in this many rounds.
const reserve = 8

// run is the band's part of a round. Each strip receives and sends while it is in cache.
func (b *band) run() (moves int) {
	p := b.planes
	b.addEach(p.fresh)
	if !p.arrived {
		b.collect()
	}
	if p.sends.rounds%reserve == 0 {
		b.topUp()
	}
	b.posted[p.parity^1] = b.posted[p.parity^1][:0]
	for i := b.first; i < b.last; i++ {
		if !p.arrived {
			b.receive(i)
		}
		moves += b.send(i)
	}
	return moves
}

// collect delivers the last round's strays.
func (b *band) collect() {
	for _, sender := range b.planes.bands {
		b.addEach(sender.posted[b.planes.parity])
	}
}

// addEach adds a packet at each of the places that are the band's.
func (b *band) addEach(places []uint32) {
	for _, place := range places {
		if b.from <= place && place < b.to {
			b.add(place, 1)
		}
	}
}

// receive delivers the last round's other packets to a strip.
func (b *band) receive(i int) {
	p, strip := b.planes, &b.planes.lattice.Strips[i]
	p.kernels.Receive(p.queues[strip.From/lattice.BlockSize:strip.To/lattice.BlockSize], p.taps[p.parity][i])
	if strip.From <= p.sink && p.sink < strip.To {
		if count := p.count(uint32(p.sink)); count > 0 {
			b.absorbed += count
			p.change(uint32(p.sink), count, 0)
		}
	}
}

func (b *band) send(i int) (moves int) {
	p, strip := b.planes, &b.planes.lattice.Strips[i]
	from, to, ports := strip.From/64, strip.To/64, &p.ports[p.parity^1]
	var out [lattice.MaxPorts][]uint64
	for port := range strip.Width {
		out[port] = ports[port][from:to]
	}
	moves, crowded := p.kernels.Send(p.queues[from/8:to/8], strip.Ports, &p.streams[i], p.sends.next(from, to), out[:strip.Width])
	if overflow := p.sends.add(p.kernels, from, to); overflow != nil {
		p.credit(overflow, from, sendPeriod)
	}
	for ; crowded != 0; crowded &= crowded - 1 {
		b.relieve(from/8 + bits.TrailingZeros64(crowded))
	}
	posted := &b.posted[p.parity^1]
	for i := range strip.Strays {
		strays := &strip.Strays[i]
		word := &ports[strays.Port][strays.Word]
		for sent := *word & strays.Mask; sent != 0; sent &= sent - 1 {
			*posted = append(*posted, strays.Targets[bits.OnesCount64(strays.Mask&(sent&-sent-1))])
		}
		*word &^= strays.Mask
	}
	return moves
}

// add adds packets to a queue, and leaves its count below [kernels.Crowded].
func (b *band) add(place uint32, packets int64) {
	p := b.planes
	switch count := p.count(place); {
	case int(place) == p.sink:
		b.absorbed += packets
	case packets < kernels.Crowded-count:
		p.change(place, count, count+packets)
	default:
		spill := &p.home.spill[p.slot(place)]
		if *spill == 0 {
			b.spilled = append(b.spilled, place)
		}
		*spill += count + packets - reserve
		p.change(place, count, reserve)
	}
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
		if *spill -= more; *spill != 0 {
			kept = append(kept, place)
		}
	}
	b.spilled = kept
}
