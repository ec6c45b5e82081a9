package engine

import (
	"github.com/drw/drw/engine/internal/lattice"
	"github.com/drw/drw/internal/huge"
	"github.com/drw/drw/kernels"
)

// minBandWork is the least work, in a strip's units, that pays for a barrier.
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

	work := func(strip int) int { return l.Strips[strip].Work }
	bounds := share(nil, len(l.Strips), work, p.crew.Size(), minBandWork)
	for i, first := range bounds[:len(bounds)-1] {
		last := bounds[i+1]
		p.bands = append(p.bands, &band{planes: p, first: first, last: last, from: uint32(l.Strips[first].From), to: uint32(l.Strips[last-1].To)})
	}
}
