//go:build !purego

package kernels

func planesInAVX2(r *routines) {
	r.receive2, r.receive4, r.send2, r.send4, r.carrySave = receive2AVX2, receive4AVX2, send2AVX2, send4AVX2, carrySaveAVX2
}

func planesInAVX512(r *routines) {
	r.receive2, r.receive4, r.send2, r.send4, r.carrySave = receive2AVX512, receive4AVX512, send2AVX512, send4AVX512, carrySaveAVX512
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
