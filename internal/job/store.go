package job

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/drw/drw/internal/output"
)

// A Checkpoint says where and how often long work is saved.
type Checkpoint struct {
	Path  string        // if it is empty nothing is saved
	Every time.Duration // the default is a minute
	// Facts returns what must be the same for the work to resume. It is called only if there is a Path.
	Facts func() []Fact
	// Bytes bounds the state of one run, and that which the finished runs leave. See [MostStored].
	Bytes float64
	// Warn, if not nil, is told when saves begin to fail.
	Warn func(message string)
}

// MostStored is the most bytes that package gob takes for one value.
const MostStored = 1 << 30 << (^uint(0) >> 62)

// checkSize returns an error if the work might not fit a file.
func (c Checkpoint) checkSize() error {
	if c.Bytes > MostStored {
		return fmt.Errorf("the state of this work may take %s, and a checkpoint holds at most %s: run it without one", output.Bytes(c.Bytes), output.Bytes(MostStored))
	}
	return nil
}

// Claim takes the checkpoint at path for one run, until release is called or the process ends in any
// way. It fails if another run has the file, in this process or any other. [Open] makes the claim, so
// only a caller that wants to fail before a long preparation needs this.
func Claim(path string) (release func(), err error) {
	release, ok := output.LockFile(path)
	if !ok {
		return nil, fmt.Errorf("checkpoint %s is in use by another run; wait for that to end, or name another file", path)
	}
	return release, nil
}

// A Store keeps the state of runs that go on at the same time, and saves it in a checkpoint.
// F is what the finished runs have left, and R is the state of a run under way. Both are stored
// by gob, so the names of their fields are the format. A Store is safe for concurrent use.
type Store[F, R any] struct {
	// Finished changes only through [Store.Record] while anything runs.
	Finished F
	keeper
}

// A keeper is the part of a store that does not depend on its types.
type keeper struct {
	Checkpoint
	write   func() error // nil if there is no file
	release func()

	mu       sync.Mutex
	underWay snapshots
	saved    time.Time
	unsaved  bool  // whether the state has changed since then
	failure  error // of the last save
	refusal  error // of the file, which must then stay as it is
}

// Open claims the checkpoint and returns a store with the state that it holds. If there is no
// such file yet, the state is the fresh one. A file that is damaged or from other work is an error.
func Open[F, R any](c Checkpoint, fresh F, migration Migration[F, R]) (*Store[F, R], error) {
	c.Every = cmp.Or(c.Every, time.Minute)
	s := &Store[F, R]{Finished: fresh, keeper: keeper{Checkpoint: c, release: func() {}, underWay: snapshots{}}}
	if c.Path == "" {
		return s, nil
	}
	release, err := Claim(c.Path)
	if err != nil {
		return nil, err
	}
	facts := c.Facts()
	if err := s.load(facts, migration); err != nil {
		release()
		return nil, err
	}
	s.write = func() error { return writeFile(c.Path, facts, &s.Finished, s.underWay) }
	s.release = release
	s.saved = time.Now()
	return s, nil
}

// Peek returns the state that [Open] would find, with the runs under way by their numbers. It makes no claim.
func Peek[F, R any](c Checkpoint, fresh F, migration Migration[F, R]) (finished F, underWay map[int]*R, err error) {
	if c.Path == "" {
		return fresh, nil, nil
	}
	s := &Store[F, R]{Finished: fresh, keeper: keeper{Checkpoint: c}}
	if err := s.load(c.Facts(), migration); err != nil {
		return fresh, nil, err
	}
	underWay = map[int]*R{}
	for run, data := range s.underWay {
		if underWay[run], err = DecodeSnapshot[R](data); err != nil {
			return fresh, nil, s.refuse(err)
		}
	}
	return s.Finished, underWay, nil
}

func (s *Store[F, R]) load(facts []Fact, migration Migration[F, R]) error {
	if info, err := os.Stat(s.Path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("checkpoint %s is not a regular file", s.Path)
	}
	if err := output.CheckFile(s.Path); err != nil {
		return err
	}
	data, err := os.ReadFile(s.Path)
	if errors.Is(err, fs.ErrNotExist) {
		return s.checkSize() // which work that has been saved has passed
	}
	if err != nil {
		return err
	}
	if s.Finished, s.underWay, err = decode(data, facts, migration); err != nil {
		return s.refuse(err)
	}
	return nil
}

// UnderWay returns the runs that have a snapshot, in order.
func (s *Store[F, R]) UnderWay() []int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Sorted(maps.Keys(s.underWay))
}

// Record changes what the runs have left, on behalf of one of them, and drops its snapshot if
// it has ended. Its error is the file's refusal, which should end all the runs.
func (s *Store[F, R]) Record(run int, ended bool, change func(*F)) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.Finished)
	if ended {
		delete(s.underWay, run)
		s.changed()
	}
	return s.refusal
}

// changed saves the state if that is due. The caller holds the lock.
func (k *keeper) changed() {
	k.unsaved = true
	if time.Since(k.saved) >= k.Every {
		k.save()
	}
}

// save replaces the file. A failure is no reason to stop working, since it leaves the last good one.
func (k *keeper) save() {
	if k.write == nil || k.refusal != nil {
		return
	}
	err := k.write()
	if err != nil && k.failure == nil && k.Warn != nil {
		k.Warn(err.Error() + "; the run goes on, and the last good checkpoint, if any, is kept")
	}
	k.saved = time.Now()
	k.unsaved = false
	k.failure = err
}

func (k *keeper) refuse(cause error) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.refusal = fmt.Errorf("checkpoint %s: %w; the file is untouched: remove it or name another to start afresh", k.Path, cause)
	return k.refusal
}

// Close saves what is unsaved and gives up the claim, once nothing is running. If the last
// save failed, its error wraps [ErrNotSaved].
func (s *Store[F, R]) Close() error {
	defer s.release()
	if s.unsaved {
		s.save()
	}
	if s.failure != nil {
		return &saveError{s.failure}
	}
	return nil
}

// ErrNotSaved is wrapped by the error of work whose last save failed.
var ErrNotSaved = errors.New("the checkpoint was not saved")

type saveError struct{ cause error }

func (e *saveError) Error() string        { return fmt.Sprintf("%v: %v", ErrNotSaved, e.cause) }
func (e *saveError) Is(target error) bool { return target == ErrNotSaved }
func (e *saveError) Unwrap() error        { return e.cause }
