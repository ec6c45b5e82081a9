//go:build !purego

package kernels

func (s Set) receiveVector(queues []Planes, taps []Tap) {
	switch {
	case s.kind == AVX512 && len(taps) == 2:
		receive2AVX512(queues, taps)
	case s.kind == AVX512:
		receive4AVX512(queues, taps)
	case len(taps) == 2:
		receive2AVX2(queues, taps)
	default:
		receive4AVX2(queues, taps)
	}
}

func (s Set) sendVector(queues []Planes, ports []*Ports, stream *SFC, senders []uint64, out [][]uint64) (moves int, crowded uint64) {
	switch {
	case s.kind == AVX512 && len(out) == 2:
		return send2AVX512(queues, ports, stream, senders, out)
	case s.kind == AVX512:
		return send4AVX512(queues, ports, stream, senders, out)
	case len(out) == 2:
		return send2AVX2(queues, ports, stream, senders, out)
	}
	return send4AVX2(queues, ports, stream, senders, out)
}

func (s Set) carrySaveVector(sums, addends, carries []uint64) {
	if s.kind == AVX512 {
		carrySaveAVX512(sums, addends, carries)
	} else {
		carrySaveAVX2(sums, addends, carries)
	}
}

//go:noescape
func receive2AVX512(queues []Planes, taps []Tap)

//go:noescape
func send2AVX512(queues []Planes, ports []*Ports, stream *SFC, senders []uint64, out [][]uint64) (moves int, crowded uint64)

//go:noescape
func receive4AVX512(queues []Planes, taps []Tap)

//go:noescape
func send4AVX512(queues []Planes, ports []*Ports, stream *SFC, senders []uint64, out [][]uint64) (moves int, crowded uint64)

//go:noescape
func carrySaveAVX512(sums, addends, carries []uint64)

//go:noescape
func receive2AVX2(queues []Planes, taps []Tap)

//go:noescape
func send2AVX2(queues []Planes, ports []*Ports, stream *SFC, senders []uint64, out [][]uint64) (moves int, crowded uint64)

//go:noescape
func receive4AVX2(queues []Planes, taps []Tap)

//go:noescape
func send4AVX2(queues []Planes, ports []*Ports, stream *SFC, senders []uint64, out [][]uint64) (moves int, crowded uint64)

//go:noescape
func carrySaveAVX2(sums, addends, carries []uint64)
