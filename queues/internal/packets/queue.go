package packets

import (
	"slices"

	"github.com/drw/drw/internal/huge"
)

type packet struct {
	born         int64 // the number of the round, from 0
	hops         int64
	source, last int32 // slots, or Nowhere
}

// queues holds the packets at every slot. Most queues are short, so the front of each lies in one flat array.
type queues struct {
	length []int32    // at a sink, which holds none, the complement of its number
	front  []packet   // the first packet of every slot, then the second, and so on
	rest   [][]packet // what a queue holds beyond its front
	busy   slotSet    // the slots whose queues are not empty
}

const (
	frontSize = 8 // packets
	keptRoom  = 8 // for the rest of a queue, however short it becomes
)

func newQueues(slots int) queues {
	return queues{make([]int32, slots), huge.Make[packet](frontSize * slots), make([][]packet, slots), newSlotSet(slots)}
}

func (q *queues) makeSink(slot uint32, number int) { q.length[slot] = ^int32(number) }

func (q *queues) sinkAt(slot uint32) (number int, ok bool) {
	return int(^q.length[slot]), q.length[slot] < 0
}

// at returns the i-th packet of a queue.
func (q *queues) at(slot uint32, i int) *packet {
	if i < frontSize {
		return &q.front[i*len(q.length)+int(slot)]
	}
	return &q.rest[slot][i-frontSize]
}

func (q *queues) put(slot uint32, p packet) {
	i := int(q.length[slot])
	q.length[slot]++
	if i >= frontSize {
		q.rest[slot] = append(q.rest[slot], p)
		return
	}
	q.front[i*len(q.length)+int(slot)] = p
	q.busy.add(slot)
}

// take removes the i-th packet of a queue, and puts the last in its place.
func (q *queues) take(slot uint32, i int) packet {
	q.length[slot]--
	last := int(q.length[slot])
	if last == 0 {
		q.busy.remove(slot)
		return q.front[slot]
	}
	place := q.at(slot, i)
	p := *place
	*place = *q.at(slot, last)
	if last >= frontSize {
		rest := q.rest[slot][:last-frontSize]
		if cap(rest) > keptRoom && len(rest) < cap(rest)/4 { // a queue that was long gives back its memory
			rest = slices.Clone(rest)
		}
		q.rest[slot] = rest
	}
	return p
}

func (q *queues) swap(slot uint32, i, j int) {
	a, b := q.at(slot, i), q.at(slot, j)
	*a, *b = *b, *a
}

// takeLate removes the i-th packet of a queue, and keeps the order. It is quick for one near the end.
func (q *queues) takeLate(slot uint32, i int) packet {
	last := int(q.length[slot]) - 1
	for ; i < last; i++ {
		q.swap(slot, i, i+1)
	}
	return q.take(slot, last)
}

// takeEarly is takeLate for a packet near the start.
func (q *queues) takeEarly(slot uint32, i int) packet {
	if q.length[slot] <= frontSize {
		return q.takeLate(slot, i)
	}
	for ; i > 0; i-- {
		q.swap(slot, i, i-1)
	}
	p := *q.at(slot, 0)
	for i := range frontSize {
		*q.at(slot, i) = *q.at(slot, i+1)
	}
	q.rest[slot] = q.rest[slot][1:]
	q.length[slot]--
	return p
}
