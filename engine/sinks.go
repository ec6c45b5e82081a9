package engine

import (
	"cmp"
	"slices"
	"sort"
)

// A sink counts the packets that have reached one slot. Only the slot's owner writes it.
type sink struct {
	slot     uint32
	absorbed int64
	_        [6]int64 // fills a cache line, since the next may be another worker's
}

// sinks are in the order of their slots.
type sinks []sink

// Sinks returns all the nodes that absorb packets.
func (p Process) Sinks() []int {
	if p.Signed || p.Sink == NoSink {
		return nil
	}
	return append([]int{p.Sink}, p.MoreSinks...)
}

func (e *Engine) newSinks(p Process) (all sinks) {
	for _, u := range p.Sinks() {
		all = append(all, sink{slot: e.layout.Slot(u)})
	}
	slices.SortFunc(all, func(a, b sink) int { return cmp.Compare(a.slot, b.slot) })
	return all
}

// within returns those from one slot up to another, which share their counts with s.
func (s sinks) within(from, to int) sinks { return s[s.before(from):s.before(to)] }

// before returns how many have a lower slot.
func (s sinks) before(slot int) int {
	return sort.Search(len(s), func(i int) bool { return int(s[i].slot) >= slot })
}

// at returns the sink at a slot, or nil.
func (s sinks) at(slot uint32) *sink {
	if i := s.before(int(slot)); i < len(s) && s[i].slot == slot {
		return &s[i]
	}
	return nil
}

func (s sinks) total() (absorbed int64) {
	for _, each := range s {
		absorbed += each.absorbed
	}
	return absorbed
}

// Absorbed returns how many packets a node has absorbed, which is none unless it is a sink.
func (e *Engine) Absorbed(node int) int64 {
	e.settle()
	if s := e.state.sinks.at(e.layout.Slot(node)); s != nil {
		return s.absorbed
	}
	return 0
}
