package kernels

import "math/bits"

// Ports says which of four ports each node of a block can send through. A port's
// number has a low bit and a high bit.
type Ports struct {
	draws Block // the nodes that have a port other than 0, and so need a draw

	// Whether a node lacks a port is a polynomial over GF(2) in the port's bits:
	// lacks[0] + low·lacks[1] + high·lacks[2] + low·high·lacks[3].
	lacks [4]Block
}

// NewPorts returns the ports of a block, given for each port the nodes that have it.
func NewPorts(has [4]Block) *Ports {
	p := new(Ports)
	for w := range p.draws {
		p0, p1, p2, p3 := has[0][w], has[1][w], has[2][w], has[3][w]
		p.draws[w] = p1 | p2 | p3
		p.lacks[0][w], p.lacks[1][w], p.lacks[2][w], p.lacks[3][w] = ^p0, p0^p1, p0^p2, p0^p1^p2^p3
	}
	return p
}

// Send takes one packet from each queue that is not empty, and picks one of the
// node's ports for it, all equally likely. It marks the node in senders and in
// the bitmap of that port. There are two such bitmaps or four, and no node has a
// port beyond them. A busy node must have a port.
//
// A node draws one or two bits, and draws again if it lacks that port. A block
// is drawn for until none of its nodes is left.
//
// Send takes at most 64 blocks. It returns the number of packets, and a bit for
// each block in which a count is left [Crowded].
func (s Set) Send(queues []Planes, ports []*Ports, stream *SFC, senders []uint64, out [][]uint64) (moves int, crowded uint64) {
	if len(queues) > 64 || len(ports) != len(queues) || len(out) != 2 && len(out) != 4 {
		panic("kernels: Send needs up to 64 blocks with their ports, and two bitmaps or four")
	}
	senders = senders[:8*len(queues)]
	for _, bitmap := range out {
		_ = bitmap[:len(senders)]
	}
	if len(out) == 2 {
		return s.routines().send2(queues, ports, stream, senders, out)
	}
	return s.routines().send4(queues, ports, stream, senders, out)
}

func sendGo(queues []Planes, ports []*Ports, stream *SFC, senders []uint64, out [][]uint64) (moves int, crowded uint64) {
	for i := range queues {
		busy := (*Block)(senders[8*i:])
		taken, full := queues[i].take(busy)
		moves += taken
		if full != 0 {
			crowded |= 1 << i
		}
		if len(out) == 2 {
			ports[i].pickOfTwo(busy, stream, (*Block)(out[0][8*i:]), (*Block)(out[1][8*i:]))
		} else {
			ports[i].pickOfFour(busy, stream, (*Block)(out[0][8*i:]), (*Block)(out[1][8*i:]), (*Block)(out[2][8*i:]), (*Block)(out[3][8*i:]))
		}
	}
	return moves, crowded
}

// take subtracts 1 from each count that is not 0, and marks those in busy. It
// returns their number, and a word that is not 0 if a count is left crowded.
func (q *Planes) take(busy *Block) (taken int, full uint64) {
	for w := range busy {
		q0, q1, q2, q3 := q[0][w], q[1][w], q[2][w], q[3][w]
		borrow := q0 | q1 | q2 | q3
		busy[w], taken = borrow, taken+bits.OnesCount64(borrow)
		q0, borrow = q0^borrow, borrow&^q0
		q1, borrow = q1^borrow, borrow&^q1
		q2, borrow = q2^borrow, borrow&^q2
		q3 ^= borrow
		q[0][w], q[1][w], q[2][w], q[3][w] = q0, q1, q2, q3
		full |= q2 & q3
	}
	return taken, full
}

// undecided sets pending to the busy nodes that need a draw, and returns a word that is 0 if there is none.
func (p *Ports) undecided(pending, busy *Block) (left uint64) {
	for w := range pending {
		pending[w] = busy[w] & p.draws[w]
		left |= pending[w]
	}
	return left
}

// In both picks, adding a fresh bit to a rejected one gives a fresh bit.

func (p *Ports) pickOfTwo(busy *Block, stream *SFC, out0, out1 *Block) {
	var pending, low Block
	for left := p.undecided(&pending, busy); left != 0; stream.Counter++ {
		left = 0
		for w, nodes := range &pending {
			x, a, b, c := sfcStep(stream.A[w], stream.B[w], stream.C[w], stream.Counter)
			stream.A[w], stream.B[w], stream.C[w] = a, b, c
			x = low[w] ^ x&nodes
			nodes &= p.lacks[0][w] ^ x&p.lacks[1][w]
			low[w], pending[w], left = x, nodes, left|nodes
		}
	}
	for w := range busy {
		out0[w], out1[w] = busy[w]^low[w], low[w]
	}
}

func (p *Ports) pickOfFour(busy *Block, stream *SFC, out0, out1, out2, out3 *Block) {
	var pending, low, high Block
	for left := p.undecided(&pending, busy); left != 0; stream.Counter += 2 {
		left = 0
		for w, nodes := range &pending {
			x, a, b, c := sfcStep(stream.A[w], stream.B[w], stream.C[w], stream.Counter)
			y, a, b, c := sfcStep(a, b, c, stream.Counter+1)
			stream.A[w], stream.B[w], stream.C[w] = a, b, c
			x, y = low[w]^x&nodes, high[w]^y&nodes
			nodes &= p.lacks[0][w] ^ x&p.lacks[1][w] ^ y&(p.lacks[2][w]^x&p.lacks[3][w])
			low[w], high[w], pending[w], left = x, y, nodes, left|nodes
		}
	}
	for w := range busy {
		x, y := low[w], high[w]
		out0[w], out1[w], out2[w], out3[w] = busy[w]&^(x|y), x&^y, y&^x, x&y
	}
}
