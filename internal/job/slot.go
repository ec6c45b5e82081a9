package job

import "time"

// A Slot is one run's place in a [Store]. Each run hands in its state on a clock of its own, and
// the file is written no more often than for a single run. A nil Slot keeps nothing.
type Slot[R any] struct {
	keeper *keeper
	run    int
	saved  time.Time
}

// Slot returns the slot of a run, which is nil if the store has no file.
func (s *Store[F, R]) Slot(run int) *Slot[R] {
	if s.write == nil {
		return nil
	}
	return &Slot[R]{keeper: &s.keeper, run: run, saved: time.Now()}
}

// Load returns the state that the run last saved, or nil if it has saved none.
func (s *Slot[R]) Load() (*R, error) {
	if s == nil {
		return nil, nil
	}
	s.keeper.mu.Lock()
	data := s.keeper.underWay[s.run]
	s.keeper.mu.Unlock()
	if data == nil {
		return nil, nil
	}
	state, err := DecodeSnapshot[R](data)
	if err != nil {
		return nil, s.Refuse(err)
	}
	return state, nil
}

// Refuse returns the error for a loaded state that cannot be resumed, and ends the store's saves.
func (s *Slot[R]) Refuse(cause error) error { return s.keeper.refuse(cause) }

// Due reports whether it is time for the run to save.
func (s *Slot[R]) Due() bool { return s != nil && time.Since(s.saved) >= s.keeper.Every }

// Save hands in the state that snapshot returns. A nil Slot does not ask for it.
// A file that cannot be written is no error here: [Store.Close] reports that.
func (s *Slot[R]) Save(snapshot func() (*R, error)) error {
	if s == nil {
		return nil
	}
	state, err := snapshot()
	if err != nil {
		return err
	}
	data, err := encodeSnapshot(state)
	if err != nil {
		return err
	}
	s.keeper.mu.Lock()
	defer s.keeper.mu.Unlock()
	s.keeper.underWay[s.run] = data
	s.keeper.changed()
	s.saved = time.Now()
	return nil
}
