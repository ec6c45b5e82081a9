package solver

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/kernels"
)

// searchState is how far the search for one system's rate has come. It is part
// of the checkpoint format.
type searchState struct {
	Level         int // the halvings so far
	Beta          float64
	Left          int   // the marks still to come, or 0 before the first
	Rounds, Moves int64 // of the levels that were dropped
	Window        *window
	Noise         noiseRecord
	Engine        []byte // only in a checkpoint
}

// A search runs a system at falling rates until one is accepted.
type search struct {
	searchState
	*system
	index    int // among the systems of the plan
	engine   *engine.Engine
	marks    schedule // those still to come
	estimate *estimate
	stride   int64 // the rounds that take about a tenth of a second
}

// newSearch begins a search, or resumes one if saved is not nil.
func newSearch(sys *system, index int, saved *searchState) (*search, error) {
	e, err := sys.part.newEngine(sys.opts)
	if err != nil {
		return nil, err
	}
	s := &search{system: sys, index: index, engine: e, estimate: sys.newEstimate(), stride: 16}
	if saved == nil {
		s.Beta, s.Window = sys.firstBeta(), newWindow(len(sys.part.nodes))
		return s, s.startLevel()
	}
	s.searchState, s.Engine = *saved, nil
	if err := s.startLevel(); err != nil {
		return nil, err
	}
	return s, e.UnmarshalBinary(saved.Engine)
}

// startLevel empties the queues. Each level of each system has a seed of its own.
func (s *search) startLevel() error {
	s.marks = s.schedule(s.Beta)
	if s.Left > 0 { // counted from the end, which a trace does not move
		s.marks = s.marks[max(len(s.marks)-s.Left, 0):]
	}
	seeds := kernels.NewPCG(s.opts.Seed, uint64(s.index)<<16|uint64(s.Level))
	return s.engine.Start(s.process(s.Beta, seeds.Uint64()))
}

func (s *search) save() (*searchState, error) {
	state, err := s.searchState, error(nil)
	state.Engine, err = s.engine.MarshalBinary()
	return &state, err
}

// advance runs toward the next mark, for a short time, and reports whether it got there.
func (s *search) advance(ctx context.Context) (arrived bool, err error) {
	left := max(s.marks[0]-s.engine.Totals().Rounds, 0)
	rounds, began := min(left, s.stride), time.Now()
	if err := s.engine.Run(ctx, rounds); err != nil {
		return false, err
	}
	if took := time.Since(began); took > 200*time.Millisecond {
		s.stride = max(rounds/2, 1)
	} else if took < 50*time.Millisecond && rounds == s.stride {
		s.stride *= 2
	}
	return rounds == left, nil
}

// passMark records the counts and, at every other mark, judges the level. It
// appends that assessment to history and reports whether the rate is accepted.
func (s *search) passMark(history *[]Sample) (accepted bool, err error) {
	s.Window.record(s.engine)
	totals := s.Window.end()
	s.marks = s.marks[1:]
	s.Left = len(s.marks)
	last := s.Left == 0
	if full := s.Window[0].Totals.Rounds > 0; !last && (!full || s.Left%2 == 1) {
		return false, nil
	}
	s.estimatePotentials(s.estimate, s.Window, s.Beta)
	queued, _ := s.engine.Queued()
	sample := Sample{
		System: s.index, Level: s.Level, Beta: s.Beta, Rounds: totals.Rounds, Messages: totals.Moves, Queued: queued,
		MaxEta: s.estimate.peak, EstimatedError: math.NaN(), TrueError: s.trueError(s.estimate),
	}
	if s.opts.Trace || s.needsErrors(sample) {
		s.estimateErrors(s.estimate, s.Window, s.Beta, s.ground)
		sample.EstimatedError = s.Noise.likelyError(s.estimate, s.Window)
	}
	*history = append(*history, sample)

	verdict := s.judge(s.estimate, s.Window, sample, last)
	if verdict != halve {
		return verdict == accept, nil
	}
	s.Window.reset()
	s.searchState = searchState{
		Level: s.Level + 1, Beta: s.Beta / 2, Rounds: s.Rounds + totals.Rounds, Moves: s.Moves + totals.Moves, Window: s.Window,
	}
	return false, s.startLevel()
}

func (s *search) progress(expected float64, systems int) Progress {
	phase := fmt.Sprintf("β=%.3g", s.Beta)
	if systems > 1 {
		phase = fmt.Sprintf("system %d of %d, %s", s.index+1, systems, phase)
	}
	if last := len(s.marks) - 1; last >= 0 && s.marks[last] < longest {
		expected = float64(s.marks[last])
	}
	return Progress{Phase: phase, Unit: "rounds", Done: s.engine.Totals().Rounds, Total: int64(min(expected, longest)), Dropped: s.Rounds}
}
