package engine

import (
	"slices"

	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/kernels"
)

// minBandWork is the least work, in a strip's units, that pays for a barrier: about 1.5 µs.
// It is fitted, and checked by `drwbench speed` on small grids, on one worker and two.
var minBandWork = 600 // a variable so that tests can divide a small graph

// allocate makes the bitmaps, aims the taps at them, and divides the strips into bands.
func (p *planes) allocate() {
	l := p.lattice
	words, margin := l.Places()/64, (l.Reach/lattice.BlockSize+1)*8
	p.queues = make([]kernels.Planes, words/8)

	// Bitmaps that start a multiple of 4 kB apart would share cache sets, so each
	// is followed by a few cache lines.
	const stagger = 5 * 8
	const ports, counts = 2 * lattice.MaxPorts, 2*sendLevels + 1
	memory := huge.Make[uint64]((ports+counts)*(words+stagger) + ports*2*margin)
	cut := func(length int) []uint64 {
		bitmap := memory[:length]
		memory = memory[length+stagger:]
		return bitmap
	}
	for k := range sendLevels {
		p.sends.sums[k], p.sends.waiting[k] = cut(words), cut(words)
	}
	p.sends.waiting[sendLevels] = cut(words)

	var padded [2][lattice.MaxPorts][]uint64
	for parity := range padded {
		for port := range padded[parity] {
			padded[parity][port] = cut(words + 2*margin)
			p.ports[parity][port] = padded[parity][port][margin:]
		}
	}
	p.divide()

	silence := kernels.Tap{Words: make([]uint64, min(words, stretchSize/64)+1)}
	for _, b := range p.bands {
		for i := range b.stretches {
			for parity, s := 0, &b.stretches[i]; parity < 2; parity++ {
				s.taps[parity] = s.aim(&padded[parity], 64*margin, silence)
			}
		}
	}
}

// aim returns the taps of a stretch, given bitmaps that have a margin of so many places. Silence makes up a pair.
func (s *stretch) aim(ports *[lattice.MaxPorts][]uint64, margin int, silence kernels.Tap) (taps []kernels.Tap) {
	for _, tap := range s.strips[0].Taps {
		first := margin + s.from + tap.Offset
		taps = append(taps, kernels.Tap{Words: ports[tap.Port][first/64:], Shift: uint64(first % 64)})
	}
	for len(taps) == 0 || len(taps)%2 != 0 {
		taps = append(taps, silence)
	}
	return taps
}

// stretchSize is the most places in a stretch.
const stretchSize = 64 * lattice.BlockSize

// stretchesOf joins some strips into stretches.
func stretchesOf(strips []lattice.Strip, streams []stripStream) (all []stretch) {
	for len(strips) > 0 {
		first, n := &strips[0], 1
		for n < len(strips) && strips[n].To-first.From <= stretchSize && slices.Equal(strips[n].Taps, first.Taps) {
			n++
		}
		all = append(all, stretch{from: first.From, to: strips[n-1].To, strips: strips[:n], streams: streams[:n]})
		strips, streams = strips[n:], streams[n:]
	}
	return all
}

// divide gives each worker a band, and each pair of bands that a stray joins a mailbox.
func (p *planes) divide() {
	strips := p.lattice.Strips
	bounds := share(nil, len(strips), func(i int) int { return strips[i].Work }, p.crew.Size(), minBandWork)
	for i, first := range bounds[:len(bounds)-1] {
		last := bounds[i+1]
		p.bands = append(p.bands, &band{planes: p, stretches: stretchesOf(strips[first:last], p.streams[first:last]), outboxes: make([]*strayBox, len(bounds)-1)})
		p.owners = append(p.owners, slices.Repeat([]uint16{uint16(i)}, (strips[last-1].To-strips[first].From)/lattice.BlockSize)...)
	}
	for i, b := range p.bands {
		for _, strip := range strips[bounds[i]:bounds[i+1]] {
			for _, strays := range strip.Strays {
				for _, bundle := range strays.Bundles {
					if to := p.owners[bundle.Word/8]; b.outboxes[to] == nil {
						box := newStrayBox()
						b.outboxes[to], b.out, p.bands[to].in = box, append(b.out, box), append(p.bands[to].in, box)
					}
				}
			}
		}
	}
}
