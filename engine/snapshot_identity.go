package engine

import (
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
	Sources  uint64 // a hash of their nodes and rates, in order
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
	return identity{p.Signed, p.Sink, p.Capacity, p.Seed, hash.Sum64()}
}

// checkIdentity returns an error unless a snapshot is of e's process. One that does
// not record its process still shows the kind, since only coins have a state.
func (e *Engine) checkIdentity(s *snapshot) error {
	kinds := map[bool]string{false: "the paper's process", true: "signed packets"}
	switch saved, running, signed := s.Process, e.identity, s.Injector == (injectorState{}); {
	case signed != running.Signed:
		return fmt.Errorf("it is of %s, and the engine runs %s", kinds[signed], kinds[running.Signed])
	case saved == nil || *saved == running:
		return nil
	case saved.Capacity != running.Capacity:
		return fmt.Errorf("its capacity is %d and the process's is %d", saved.Capacity, running.Capacity)
	case saved.Seed != running.Seed:
		return fmt.Errorf("its seed is %d and the process's is %d", saved.Seed, running.Seed)
	}
	return errors.New("its process has other sources or another sink")
}
