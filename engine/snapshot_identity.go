package engine

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
)

// identity says which [Process] a snapshot is of. It is part of the snapshot format.
type identity struct {
	Signed   bool
	Sink     int
	Capacity int64
	Seed     uint64
	Sources  uint64 // a hash of their nodes and rates, in order, and then of any more sinks
	Spaced   bool   // though it is not signed
	Rotors   bool
}

func identify(p Process) identity {
	if p.Signed {
		p.Sink = NoSink
	}
	hash, record := fnv.New64a(), make([]byte, 16)
	for _, s := range p.Sources {
		binary.BigEndian.PutUint64(record, uint64(s.Node))
		binary.BigEndian.PutUint64(record[8:], math.Float64bits(s.Rate))
		hash.Write(record)
	}
	for _, u := range p.MoreSinks {
		hash.Write(binary.BigEndian.AppendUint64(nil, uint64(u)))
	}
	return identity{p.Signed, p.Sink, p.Capacity, p.Seed, hash.Sum64(), p.Spaced && !p.Signed, p.Routing == Rotor}
}

// kind names what a process is, apart from its numbers.
func (id identity) kind() string {
	kind := "the paper's process"
	if id.Signed {
		kind = "signed packets"
	}
	if id.Spaced {
		kind += " with spaced injections"
	}
	if id.Rotors {
		kind += " on rotors"
	}
	return kind
}

// checkIdentity returns an error unless a snapshot is of e's process. One that does
// not record its process still shows the kind, since only coins have a state.
func (e *Engine) checkIdentity(s *snapshot) error {
	saved := cmp.Or(s.Process, &identity{Signed: s.Injector == injectorState{}})
	switch running := e.identity; {
	case saved.kind() != running.kind():
		return fmt.Errorf("it is of %s, and the engine runs %s", saved.kind(), running.kind())
	case s.Process == nil || *saved == running:
		return nil
	case saved.Capacity != running.Capacity:
		return fmt.Errorf("its capacity is %d and the process's is %d", saved.Capacity, running.Capacity)
	case saved.Seed != running.Seed:
		return fmt.Errorf("its seed is %d and the process's is %d", saved.Seed, running.Seed)
	}
	return errors.New("its process has other sources or another sink")
}
