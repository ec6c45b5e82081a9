package ledger

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"sync"
	"time"

	"github.com/drw/drw/internal/checkpoint"
)

// Begun holds the Run of each pair or component under way. It is encoded, so that
// one of them can save the file while the others run on.
type Begun = map[int][]byte

// A book keeps the state of runs that go on at the same time. Until it is opened it saves nothing.
type book[S any] struct {
	mu      sync.Mutex
	state   *S
	begun   Begun // the state's
	file    *checkpoint.File[S]
	every   time.Duration
	unsaved bool  // whether the state has changed since the last save
	refusal error // of the file, which must then stay as it is
}

// A File says where a checkpoint is and which run it belongs to.
type File struct {
	Path  string
	Every time.Duration
	Facts []checkpoint.Fact
	Warn  func(string)
}

// open makes a file the checkpoint of a state, and returns what it holds, if it exists.
func (b *book[S]) open(f File, state *S, begun Begun) (stored *S, err error) {
	if b.file, err = checkpoint.Open[S](f.Path, f.Every, f.Facts, f.Warn); err != nil {
		return nil, err
	}
	b.state, b.begun, b.every, stored = state, begun, cmp.Or(f.Every, checkpoint.DefaultInterval), new(S)
	if found, err := b.file.Load(stored); err != nil || !found {
		return nil, err
	}
	return stored, nil
}

// enter changes the state on behalf of a run, and forgets how far that had come if it is done.
// Its error is the file's refusal, which ends all the runs.
func (b *book[S]) enter(run int, done bool, change func()) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if change(); done {
		delete(b.begun, run)
		b.changed()
	}
	return b.refusal
}

func (b *book[S]) changed() {
	if b.unsaved = true; b.file.Due() {
		b.save()
	}
}

func (b *book[S]) save() {
	if b.unsaved = false; b.refusal == nil {
		b.file.Save(b.state)
	}
}

// Close saves what is unsaved, once nothing is running, and returns the error of the last save.
func (b *book[S]) Close() error {
	if b.unsaved {
		b.save()
	}
	return b.file.Err()
}

// Resume returns how far a run has come, and the store to keep that in.
func (b *book[S]) Resume(run int) (state *Run, store Store, err error) {
	b.mu.Lock()
	data := b.begun[run]
	b.mu.Unlock()
	state, store = new(Run), &page[S]{b, run, time.Now()}
	if data == nil {
		return state, store, nil
	}
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(state); err != nil {
		return nil, nil, store.Refuse(err)
	}
	return state, store, nil
}

func (r *Run) encode() []byte {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(r); err != nil {
		panic(err) // only a type that gob cannot encode
	}
	return data.Bytes()
}

// A page is the store of one run. Each hands in its state on a clock of its
// own, and the file is written no more often than for a single run.
type page[S any] struct {
	*book[S]
	run   int
	saved time.Time
}

func (p *page[S]) Due() bool { return p.file != nil && time.Since(p.saved) >= p.every }

func (p *page[S]) Save(state *Run) {
	if p.file == nil {
		return
	}
	data := state.encode()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.begun[p.run] = data
	p.changed()
	p.saved = time.Now()
}

func (p *page[S]) Refuse(cause error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.refusal = p.file.Refuse(cause)
	return p.refusal
}
