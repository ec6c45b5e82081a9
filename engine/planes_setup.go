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

	silence := kernels.Tap{Words: make([]uint64, min(words, lattice.StripSize/64)+1)}
	for parity := range p.ports {
		var padded [lattice.MaxPorts][]uint64
		for port := range padded {
			padded[port] = cut(words + 2*margin)
			p.ports[parity][port] = padded[port][margin:]
		}
		for _, strip := range l.Strips {
			var taps []kernels.Tap
			for _, tap := range strip.Taps {
				first := 64*margin + strip.From + tap.Offset
				taps = append(taps, kernels.Tap{Words: padded[tap.Port][first/64:], Shift: uint64(first % 64)})
			}
			for len(taps) == 0 || len(taps)%2 != 0 {
				taps = append(taps, silence)
			}
			p.taps[parity] = append(p.taps[parity], taps)
		}
	}

	p.divide()
}

// divide gives each worker a band, and each pair of bands that a stray joins a mailbox.
func (p *planes) divide() {
	strips := p.lattice.Strips
	bounds := share(nil, len(strips), func(i int) int { return strips[i].Work }, p.crew.Size(), minBandWork)
	for i, first := range bounds[:len(bounds)-1] {
		last := bounds[i+1]
		p.bands = append(p.bands, &band{planes: p, first: first, last: last, outboxes: make([]*strayBox, len(bounds)-1)})
		p.owners = append(p.owners, slices.Repeat([]uint16{uint16(i)}, (strips[last-1].To-strips[first].From)/lattice.BlockSize)...)
	}
	for _, b := range p.bands {
		for _, strip := range strips[b.first:b.last] {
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
