package kernels

// routines are the loops that an instruction set may do better than Go. The methods of
// [Set] check their arguments and call these. Where a routine takes only whole vectors or
// tiles, the method gives the rest to the Go loop.
type routines struct {
	sweep    func(queues, tallies []byte, plus, minus []uint64)
	list     func(nodes []uint32, bitmap []uint64, first uint32) int
	lift     func(queues []byte, nodes, plus, minus, holders []uint32, held []int8) (p, m, h int)
	fill     func(draws []uint64, p PCG) (state uint64)
	hopPeers func(nodes []uint32, draws []uint64, peers uint32) // a multiple of 8
	hop      func(nodes []uint32, draws []uint64, r *Rows)
	turn     func(nodes []uint32, sign int8, scratch []uint64, r *Rotors) // for stored arcs of equal weight
	split    func(nodes, spare []uint32, pivot uint32) (kept int)
	deliver  func(queues []byte, nodes []uint32, sign int8) int // a multiple of 8

	draw        func(t *Table, from, to int, stream SFC) SFC           // whole tiles
	toss        func(t *Table, from, to int, batch *tosses) (tied int) // whole tiles
	place       func(t *Table, from, to int, batch *tosses)            // whole tiles
	readSteps   func(nodes []uint32, bitmap []uint64, first uint32, steps []int16) int
	readTargets func(nodes []uint32, bitmap []uint64, first uint32, targets []uint32) int

	receive2, receive4 func(queues []Planes, taps []Tap)
	send2, send4       func(queues []Planes, ports []*Ports, stream *SFC, senders []uint64, out [][]uint64) (moves int, crowded uint64)
	carrySave          func(sums, addends, carries []uint64)
}

var portable = routines{
	sweep: sweepGo, list: listGo, lift: liftGo, fill: fillGo, hopPeers: hopPeersGo, hop: hopGo, turn: turnGo, split: splitGo, deliver: deliverGo,
	draw: drawGo, toss: tossGo, place: placeGo, readSteps: readStepsGo, readTargets: readTargetsGo,
	receive2: receiveGo, receive4: receiveGo, send2: sendGo, send4: sendGo, carrySave: carrySaveGo,
}

// kindRoutines starts every kind from the Go loops, and lets it replace those that it has.
// So a new instruction set can bring its kernels one at a time.
var kindRoutines = func() (all [AVX512 + 1]routines) {
	for kind := range all {
		all[kind] = portable
		accelerate(&all[kind], Kind(kind))
	}
	return all
}()

func (s Set) routines() *routines { return &kindRoutines[s.kind] }
