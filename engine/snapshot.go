package engine

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"

	"github.com/drw/drw/kernels"
)

const snapshotVersion = 1

// snapshot is a stored format, in gob: its field names, and those of the types
// in it, must not change. It speaks of nodes, not slots, and of whole counts, so
// it does not depend on the kernel, the workers or the layout in memory.
type snapshot struct {
	Version      int
	Totals       Totals
	Queues, Sent []int64
	Injector     injectorState
	Shards       []kernels.PCG
	Frontier     kernels.PCG
	Strips       []kernels.SFC
	Sweeping     bool // whether the way is above the frontier
	Tabling      bool // whether it is above the sweep too
	Watch        []int
	Longest      int64        // burst
	Absorbed     []absorption // by each of the process's MoreSinks
	Process      *identity    // nil in the snapshots of early releases
}

type absorption struct {
	Node    int
	Packets int64
}

// MarshalBinary returns the whole state of the running process.
func (e *Engine) MarshalBinary() ([]byte, error) {
	n := e.graph.Nodes()
	s := snapshot{
		Version: snapshotVersion, Totals: e.Totals(), Queues: make([]int64, n), Sent: make([]int64, n),
		Injector: e.injector.save(), Sweeping: e.rung > 0, Tabling: e.rung > 1, Process: &e.identity,
	}
	s.Longest = e.state.longest
	for u := range n {
		s.Queues[u], s.Sent[u] = e.Queue(u), e.Sent(u)
	}
	for _, sink := range e.state.sinks {
		if u := e.layout.Node(sink.slot); u != e.identity.Sink {
			s.Absorbed = append(s.Absorbed, absorption{u, sink.absorbed})
		}
	}
	for _, r := range e.rungs {
		r.save(&s)
	}
	var out bytes.Buffer
	err := gob.NewEncoder(&out).Encode(s)
	return out.Bytes(), err
}

// UnmarshalBinary puts e in a state that MarshalBinary returned. Call
// [Engine.Start] first, with the same process on the same graph. The run then
// goes on exactly as the saved one would have. A snapshot of another process is
// an error, and after an error e is unchanged.
func (e *Engine) UnmarshalBinary(data []byte) error {
	var s snapshot
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&s); err != nil {
		return fmt.Errorf("damaged snapshot: %w", err)
	}
	if err := e.checkSnapshot(&s); err != nil {
		return fmt.Errorf("unusable snapshot: %w", err)
	}
	e.clear()
	for u, q := range s.Queues {
		slot := e.layout.Slot(u)
		e.state.sends[slot] = s.Sent[u]
		e.state.add(slot, q)
	}
	e.totals, e.state.longest, e.unsettled = s.Totals, s.Longest, true
	e.restoreSinks(&s)
	if e.rotors != nil {
		e.placeRotors()
	}
	if s.Tabling {
		e.climb(len(e.rungs) - 1)
	} else if s.Sweeping {
		e.climb(1)
	}
	for _, r := range e.rungs {
		r.restore(&s)
	}
	e.injector.restore(s.Injector, s.Totals.Rounds)
	return nil
}

// restoreSinks gives the first sink all that the others have not absorbed.
func (e *Engine) restoreSinks(s *snapshot) {
	sinks := e.state.sinks
	if len(sinks) == 0 {
		return
	}
	for _, a := range s.Absorbed {
		sinks.at(e.layout.Slot(a.Node)).absorbed = a.Packets
	}
	sinks.at(e.layout.Slot(e.identity.Sink)).absorbed = s.Totals.Absorbed - sinks.total()
}

func (e *Engine) checkSnapshot(s *snapshot) error {
	switch n := e.graph.Nodes(); {
	case s.Version != snapshotVersion:
		return fmt.Errorf("its format is version %d and this release reads version %d", s.Version, snapshotVersion)
	case len(s.Queues) != n || len(s.Sent) != n || len(s.Shards) > len(e.sweep.shards):
		return fmt.Errorf("it has %d nodes and the graph has %d", len(s.Queues), n)
	case s.Totals.Rounds < 0 || !(s.Injector.Wait >= 0):
		return errors.New("its clock is negative")
	}
	held := s.Totals.Absorbed
	for u, q := range s.Queues {
		if q == 0 {
			continue
		}
		if err := e.checkHolder(u, q < 0, e.signed); err != nil {
			return err
		}
		held += q
	}
	if held != s.Totals.Charge {
		return fmt.Errorf("it accounts for %d packets of %d", held, s.Totals.Charge)
	}
	for _, u := range s.Watch {
		if err := e.checkNode(u); err != nil {
			return err
		}
	}
	if err := e.checkIdentity(s); err != nil {
		return err
	}
	for _, a := range s.Absorbed {
		if e.checkNode(a.Node) != nil || e.state.sinks.at(e.layout.Slot(a.Node)) == nil {
			return fmt.Errorf("it has a sink at node %d", a.Node)
		}
	}
	return nil
}
