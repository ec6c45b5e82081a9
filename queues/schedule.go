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

	mu  sync.Mutex
	cut []func() // each adds a run that was cut short to its pool
}

// Run simulates every rate with every seed, as many at once as there are cores, and returns
// the rates in the order of the options. If ctx ends, or a run meets [ErrMemory], it returns
// the results so far beside the error.
func (s *Study) Run(ctx context.Context) ([]Rate, error) {
	store, err := s.open()
	if err != nil {
		return nil, err
	}
	state := &store.Finished
	done, total := state.rounds()
	r := &studyRun{Study: s, store: store, counter: job.NewCounter(s.opts.Progress, "simulating", "rounds", done, total)}
	waiting := state.waiting()
	batch := s.newBatch(state, waiting)
	err = batch.Run(ctx, func(ctx context.Context, run int) error { return r.simulate(ctx, waiting[run], batch.Cores(run)) })
	err = errors.Join(err, store.Close())

	// A run that is cut short counts in the results so far. It stays out of the checkpoint's pools, since a later call will finish it.
	for _, add := range r.cut {
		add()
	}
	rates := make([]Rate, len(state.Pools))
	for i, p := range state.Pools {
		rates[i] = s.summarise(p, state.Measured)
		err = errors.Join(err, p.outOfMemory())
	}
	return rates, err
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

// outOfMemory returns the error of the first run that filled the memory, if any did.
func (p *pool) outOfMemory() error {
	i := slices.IndexFunc(p.Outcomes, func(o outcome) bool { return o.Full })
	if i < 0 {
		return nil
	}
	totals := p.Outcomes[i].Totals
	return fmt.Errorf("at β = %.6g a run stopped after %d of %d rounds, with %d packets queued, because %w",
		p.Plan.Beta, totals.Rounds, p.Plan.length(), totals.Held(), ErrMemory)
}

// heartbeat is the time between a run's reports of progress. They change no result.
var heartbeat = 100 * time.Millisecond

// simulate takes a run from where the store has it to its end, or to the end of ctx.
func (s *studyRun) simulate(ctx context.Context, id runID, cores int) error {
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
		if full := errors.Is(err, packets.ErrFull); err == nil || full {
			defer s.counter.Add(float64(r.length() - counted))
			return s.finish(id, r, full)
		}
		stopped := ctx.Err()
		if stopped != nil || slot.Due() {
			if err := slot.Save(r.snapshot); err != nil {
				return err
			}
		}
		if stopped != nil {
			return cmp.Or(s.setAside(id, r), stopped)
		}
		s.counter.Add(float64(r.round - counted))
	}
}

// finish records a run that has ended for good.
func (s *studyRun) finish(id runID, r *run, full bool) error {
	o, err := r.outcome(full)
	if err != nil {
		return err
	}
	o.Ended = true
	return s.store.Record(id.number(), true, func(state *ended) { state.add(id, o, &r.Tally) })
}

// setAside keeps what a run that is cut short has measured.
func (s *studyRun) setAside(id runID, r *run) error {
	o, err := r.outcome(false)
	if err != nil {
		return err
	}
	tally := r.Tally // and not the run, whose network can then be freed
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cut = append(s.cut, func() { s.store.Finished.add(id, o, &tally) })
	return nil
}
