package queues

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/queues/internal/packets"
)

// ErrMemory is wrapped by the error of a run that stopped because its packets would not fit.
var ErrMemory = errors.New("its packets would outgrow the memory")

// A studyRun is one call of [Study.Run].
type studyRun struct {
	*Study
	store   *job.Store[ended, record]
	counter *job.Counter

	mu   sync.Mutex
	cut  []cutRun
	full bool // whether one of those has filled the memory
}

// A cutRun is one that stopped before its last round.
type cutRun struct {
	id      runID
	outcome outcome
	tally   tally
	full    bool
}

// Run simulates every rate with every seed, as many at once as there are cores, and returns
// the rates in the order of the options. If ctx ends, or a run meets [ErrMemory], it returns
// the results so far beside the error. After any other error it returns none.
//
// A stable rate that the default burn-in leaves unsettled is run again for longer: up to three times, or under a rule more often.
func (s *Study) Run(ctx context.Context) ([]Rate, error) {
	store, err := s.open()
	if err != nil {
		return nil, err
	}
	r := &studyRun{Study: s, store: store}
	for more := true; more && err == nil; {
		if err = r.runWaiting(ctx); err == nil {
			more, err = r.extend()
		}
	}
	failed := err != nil && !job.Interrupted(ctx, err)
	err = errors.Join(err, store.Close())
	if failed {
		return nil, err
	}

	// A run that is cut short counts in the results so far. It stays out of the checkpoint's pools, since a later call will finish it.
	state := &store.Finished
	slices.SortFunc(r.cut, func(a, b cutRun) int { return a.id.number() - b.id.number() })
	for _, c := range r.cut {
		state.add(c.id, c.outcome, &c.tally)
	}
	rates := make([]Rate, len(state.Pools))
	for i, p := range state.Pools {
		rates[i] = s.summarise(p, state.Measured)
		err = errors.Join(err, r.outOfMemory(i))
	}
	return rates, err
}

// runWaiting does every run that has not ended, and has not been cut short.
func (s *studyRun) runWaiting(ctx context.Context) error {
	state := &s.store.Finished
	done, total := state.rounds()
	s.counter = job.NewCounter(s.opts.Progress, "simulating", "rounds", done, total)
	waiting := slices.DeleteFunc(state.waiting(), func(id runID) bool {
		return slices.ContainsFunc(s.cut, func(c cutRun) bool { return c.id == id })
	})
	batch := s.newBatch(state, waiting)
	return batch.Run(ctx, func(ctx context.Context, run int) error { return s.simulate(ctx, waiting[run], batch.Cores(run)) })
}

// extend gives longer runs to the rates that had not settled, and reports whether there were any.
func (s *studyRun) extend() (some bool, err error) {
	state := &s.store.Finished
	for rate, p := range state.Pools {
		if longer := s.extended(p, new(s.summarise(p, state.Measured))); longer != nil {
			some = true
			err = cmp.Or(err, s.store.Record(runID{Rate: rate}.number(), true, func(state *ended) { state.Pools[rate] = longer }))
		}
	}
	return some, err
}

// newBatch shares the cores alike among some runs.
func (s *Study) newBatch(state *ended, runs []runID) *job.Batch {
	bytes := make([]float64, len(state.Pools))
	for rate, p := range state.Pools {
		bytes[rate] = s.runBytes(p.Plan)
	}
	sizes := make([]job.Size, len(runs))
	for i, id := range runs {
		sizes[i] = job.Size{Weight: 1, Bytes: bytes[id.Rate]}
	}
	return job.NewBatch(s.opts.Workers, sizes)
}

// outOfMemory returns the error of the first run of a rate that filled the memory, if any did.
func (s *studyRun) outOfMemory(rate int) error {
	i := slices.IndexFunc(s.cut, func(c cutRun) bool { return c.full && c.id.Rate == rate })
	if i < 0 {
		return nil
	}
	plan, totals := s.store.Finished.Pools[rate].Plan, s.cut[i].outcome.Totals
	return fmt.Errorf("at β = %.6g a run stopped after %d of %d rounds, with %d packets queued, because %w",
		plan.Beta, totals.Rounds, plan.length(), totals.Held(), ErrMemory)
}

// heartbeat is the time between a run's reports of progress. They change no result.
var heartbeat = 100 * time.Millisecond

// simulate takes a run from where the store has it to its end, or to the end of ctx.
func (s *studyRun) simulate(ctx context.Context, id runID, cores int) (err error) {
	defer s.opts.catch(&err)
	state := &s.store.Finished
	slot := s.store.Slot(id.number())
	films := s.opts.Frames && id == runID{Rate: state.highest()}
	r, err := s.newRun(state.Pools[id.Rate].Plan, id.Seed, films, cores)
	if err != nil {
		return err
	}
	if err := r.resume(slot); err != nil {
		return err
	}
	for counted := int64(0); ; counted = r.round {
		beat, cancel := context.WithTimeout(ctx, heartbeat)
		err := r.advance(beat)
		cancel()
		s.counter.Add(float64(r.round - counted))
		switch {
		case err == nil:
			return s.finish(id, r)
		case errors.Is(err, packets.ErrFull):
			return s.setAside(id, r, slot, true)
		case !job.Interrupted(beat, err):
			return fmt.Errorf("at β = %.6g: %w", r.Beta, err)
		case ctx.Err() != nil:
			return cmp.Or(s.setAside(id, r, slot, false), ctx.Err())
		case slot.Due():
			if err := slot.Save(r.snapshot); err != nil {
				return err
			}
		}
	}
}

// finish records a run that has reached its last round.
func (s *studyRun) finish(id runID, r *run) error {
	o, err := r.outcome(false)
	if err != nil {
		return err
	}
	o.Ended = true
	return s.store.Record(id.number(), true, func(state *ended) { state.add(id, o, &r.Tally) })
}

// setAside saves a run that is cut short, and keeps what it has measured. Of those that fill the
// memory only the first is saved anew, since the memory must hold what is saved too.
func (s *studyRun) setAside(id runID, r *run, slot *job.Slot[record], full bool) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !full || !s.full {
		if err := slot.Save(r.snapshot); err != nil {
			return err
		}
	}
	s.full = s.full || full
	o, err := r.outcome(full)
	s.cut = append(s.cut, cutRun{id, o, r.Tally, full}) // and not the run, whose network can then be freed
	return err
}
