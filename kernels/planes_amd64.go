//go:build !purego

package kernels

func planesInAVX2(r *routines) {
	r.receive, r.send, r.carrySave = receiver(receive2AVX2, receive4AVX2), sender(send2AVX2, send4AVX2), carrySaveAVX2
}

func planesInAVX512(r *routines) {
	r.receive, r.send, r.carrySave = receiver(receive2AVX512, receive4AVX512), sender(send2AVX512, send4AVX512), carrySaveAVX512
}

// receiver joins the kernels for two taps and for four.
func receiver(two, four receiveFunc) receiveFunc {
	return func(queues []Planes, taps []Tap) {
		if len(taps) == 2 {
			two(queues, taps)
		} else {
			four(queues, taps)
		}
	}
}

// sender joins the kernels for two ports and for four.
func sender(two, four sendFunc) sendFunc {
	return func(queues []Planes, ports []*Ports, stream *SFC, senders []uint64, out [][]uint64) (int, uint64) {
		if len(out) == 2 {
			return two(queues, ports, stream, senders, out)
		}
		return four(queues, ports, stream, senders, out)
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
