package solver

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"slices"
	"time"

	"github.com/drw/drw/internal/checkpoint"
)

// pairsState is the checkpoint format of Resistances.
type pairsState struct {
	Pairs []Resistance
	Done  []bool
	// Begun holds the runState of each pair under way. It is encoded, so that one
	// pair can save the file while the others run on.
	Begun map[int][]byte
	// Running is only read. Older files have in it the state of the first pair not done.
	Running *runState
}

// open takes the state from the checkpoint, if there is one.
func (r *pairsRun) open(pairs [][2]int) (err error) {
	opts := r.solver.opts
	if opts.Checkpoint == "" {
		return nil
	}
	nodes := make([]float64, 0, 2*len(pairs))
	for _, pair := range pairs {
		nodes = append(nodes, float64(pair[0]), float64(pair[1]))
	}
	facts := append(r.solver.facts(opts), checkpoint.Vector("list of pairs", nodes))
	if r.file, err = checkpoint.Open[pairsState](opts.Checkpoint, opts.CheckpointEvery, facts, opts.Warn); err != nil {
		return err
	}
	stored := pairsState{Begun: map[int][]byte{}}
	if found, err := r.file.Load(&stored); err != nil || !found {
		return err
	}
	if stored.Running != nil {
		stored.Begun[slices.Index(stored.Done, false)], stored.Running = stored.Running.encode(), nil
	}
	r.state = stored
	return nil
}

func (r *pairsRun) save() {
	if r.unsaved = false; r.refusal == nil {
		r.file.Save(&r.state)
	}
}

func (s *runState) encode() []byte {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(s); err != nil {
		panic(err) // only a type that gob cannot encode
	}
	return data.Bytes()
}

// A pairStore is the store of one pair of a list. Each pair hands in its state on
// a clock of its own, and the file is written no more often than for a single pair.
type pairStore struct {
	*pairsRun
	index int
	saved time.Time
}

func (r *pairsRun) store(i int) *pairStore { return &pairStore{r, i, time.Now()} }

func (p *pairStore) load() (state runState, err error) {
	p.mu.Lock()
	data := p.state.Begun[p.index]
	p.mu.Unlock()
	if data == nil {
		return state, nil
	}
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&state); err != nil {
		return state, p.Refuse(err)
	}
	return state, nil
}

func (p *pairStore) Due() bool {
	return p.file != nil && time.Since(p.saved) >= cmp.Or(p.solver.opts.CheckpointEvery, checkpoint.DefaultInterval)
}

func (p *pairStore) Save(state *runState) {
	if state.Search == nil {
		return // the pair is finished, and is saved as such
	}
	data := state.encode()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.state.Begun[p.index], p.unsaved = data, true
	if p.file.Due() {
		p.save()
	}
	p.saved = time.Now()
}

func (p *pairStore) Refuse(cause error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.refusal = p.file.Refuse(cause)
	return p.refusal
}
