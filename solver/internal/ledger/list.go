package ledger

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"slices"
	"sync"
	"time"

	"github.com/drw/drw/internal/checkpoint"
)

// ListState is how far a list of pairs has come. R is the result of one pair.
type ListState[R any] struct {
	Pairs []R
	Done  []bool
	// Begun holds the Run of each pair under way. It is encoded, so that one
	// pair can save the file while the others run on.
	Begun map[int][]byte
	// Running is only read. Older files have in it the state of the first pair not done.
	Running *Run
}

// A List keeps the state of pairs that run at the same time, each of which owns
// its own elements of Pairs and Done.
type List[R any] struct {
	ListState[R]

	mu      sync.Mutex
	file    *checkpoint.File[ListState[R]]
	every   time.Duration
	unsaved bool  // whether the state has changed since the last save
	refusal error // of the file, which must then stay as it is
}

// Open makes a file the list's checkpoint, and takes the state from it if it exists.
func (l *List[R]) Open(path string, every time.Duration, facts []checkpoint.Fact, warn func(string)) (err error) {
	if l.file, err = checkpoint.Open[ListState[R]](path, every, facts, warn); err != nil {
		return err
	}
	l.every, l.Begun = cmp.Or(every, checkpoint.DefaultInterval), map[int][]byte{}
	stored := ListState[R]{Begun: l.Begun}
	if found, err := l.file.Load(&stored); err != nil || !found {
		return err
	}
	if stored.Running != nil {
		stored.Begun[slices.Index(stored.Done, false)], stored.Running = stored.Running.encode(), nil
	}
	l.ListState = stored
	return nil
}

// Record sets a pair's result, final or not. Its error is the file's refusal, which ends the whole list.
func (l *List[R]) Record(i int, result R, done bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.Pairs[i] = result; done {
		delete(l.Begun, i)
		l.Done[i] = true
		l.changed()
	}
	return l.refusal
}

func (l *List[R]) changed() {
	if l.unsaved = true; l.file.Due() {
		l.save()
	}
}

func (l *List[R]) save() {
	if l.unsaved = false; l.refusal == nil {
		l.file.Save(&l.ListState)
	}
}

// Close saves what is unsaved, once no pair is running, and returns the error of the last save.
func (l *List[R]) Close() error {
	if l.unsaved {
		l.save()
	}
	return l.file.Err()
}

func (r *Run) encode() []byte {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(r); err != nil {
		panic(err) // only a type that gob cannot encode
	}
	return data.Bytes()
}

// Resume returns the state of a pair's run, and the store to keep it in.
func (l *List[R]) Resume(i int) (state Run, store Store, err error) {
	l.mu.Lock()
	data := l.Begun[i]
	l.mu.Unlock()
	store = &pairStore[R]{l, i, time.Now()}
	if data == nil {
		return state, store, nil
	}
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&state); err != nil {
		return state, nil, store.Refuse(err)
	}
	return state, store, nil
}

// A pairStore is the store of one pair of a list. Each pair hands in its state on
// a clock of its own, and the file is written no more often than for a single pair.
type pairStore[R any] struct {
	*List[R]
	index int
	saved time.Time
}

func (p *pairStore[R]) Due() bool { return p.file != nil && time.Since(p.saved) >= p.every }

func (p *pairStore[R]) Save(state *Run) {
	if state.Search == nil {
		return // the pair is finished, and is saved as such
	}
	data := state.encode()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.Begun[p.index] = data
	p.changed()
	p.saved = time.Now()
}

func (p *pairStore[R]) Refuse(cause error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.refusal = p.file.Refuse(cause)
	return p.refusal
}
