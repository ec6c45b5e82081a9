package control

import (
	"context"
	"slices"
	"time"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver/internal/estimate"
)

// A Search is how far the search for one system's rate has come.
type Search struct {
	Level         int // the halvings so far
	Beta          float64
	Left          int   // the marks still to come, or 0 before the first
	Rounds, Moves int64 // of the levels that were dropped
	MostSent      int64 // by a node in a round of those
	Window        *estimate.Window
	Noise         estimate.NoiseRecord

	// These are only in a checkpoint.
	Engine  []byte
	Reached int64 // the moves of this level
}

// strideTime is about how long a level runs between pauses. It changes no result.
const strideTime = 100 * time.Millisecond

// A level is a system running at one rate. It stops the engine at the rounds whose counts an estimate needs.
type level struct {
	Search
	setup  *setup
	number int // of the problem, which has seeds of its own
	engine *engine.Engine
	marks  estimate.Schedule // those still to come
	stride int64             // the rounds that take about strideTime
	ran    bool

	inRounds time.Duration // since it was made, at all its rates
}

// newLevel returns the first level of a system, or the one that was saved if that is not nil.
func newLevel(s *setup, number int, machine engine.Options, saved *Search) (*level, error) {
	e, err := s.Demand.Component.NewEngine(machine)
	if err != nil {
		return nil, err
	}
	l := &level{setup: s, number: number, engine: e}
	if saved == nil {
		l.Search = Search{Beta: s.rule.firstRate(s), Window: estimate.NewWindow(s.Graph.Nodes())}
		return l, l.start()
	}
	l.Search = *saved
	l.Engine = nil
	if err := l.start(); err != nil {
		return nil, err
	}
	err = e.UnmarshalBinary(saved.Engine)
	l.stride = l.firstStride()
	l.postponeMarks()
	return l, err
}

// postponeMarks moves the marks still to come so that they follow on from where a resumed level
// stands. They do already, unless it was saved by a release that gave it a longer burn-in.
func (l *level) postponeMarks() {
	delay := l.engine.Totals().Rounds - l.marks[0]
	if whole := l.setup.rule.schedule(l.setup, l.Beta); len(whole) > len(l.marks) {
		delay = max(delay, l.Window.End().Rounds-whole[len(whole)-len(l.marks)-1])
	}
	if delay > 0 && l.end() > 0 {
		l.marks = slices.Clone(l.marks)
		for i := range l.marks {
			l.marks[i] += delay
		}
	}
}

// restart drops the level, and makes l the next: from empty queues at another rate.
func (l *level) restart(beta float64) error {
	totals := l.engine.Totals()
	l.Window.Reset()
	l.Search = Search{
		Level: l.Level + 1, Beta: beta, Window: l.Window,
		Rounds: l.Rounds + totals.Rounds, Moves: l.Moves + totals.Moves, MostSent: max(l.MostSent, l.engine.MostSent()),
	}
	return l.start()
}

// start empties the queues. Each level of each problem has a seed of its own.
func (l *level) start() error {
	s := l.setup
	l.marks = s.rule.schedule(s, l.Beta)
	if l.Left > 0 { // counted from the end, which a trace does not move
		l.marks = l.marks[max(len(l.marks)-l.Left, 0):]
	}
	seeds := kernels.NewPCG(s.Seed, uint64(l.number)<<16|uint64(l.Level))
	err := l.engine.Start(s.process.at(s.System, l.Beta, seeds.Uint64()))
	l.stride = l.firstStride()
	return err
}

// firstStride returns the rounds to run before any has been timed: a few, or with a
// large capacity only one, since a time limit starts at the first pause.
func (l *level) firstStride() int64 {
	const rounds, moves = 16, 1 << 20
	totals := l.engine.Totals()
	perRound := l.Beta + float64(totals.Moves)/float64(max(totals.Rounds, 1))
	return int64(max(min(rounds, moves/(rounds*perRound)), 1))
}

// snapshot returns the whole state. Call it from a pause, or after an error.
func (l *level) snapshot() (_ *Search, err error) {
	search := l.Search
	search.Reached = l.engine.Totals().Moves
	search.Engine, err = l.engine.MarshalBinary()
	return &search, err
}

// end returns the round at which the level must end, or 0 if its rule decides as it goes.
func (l *level) end() int64 {
	if last := len(l.marks) - 1; last >= 0 && l.marks[last] < estimate.Longest {
		return l.marks[last]
	}
	return 0
}

// sample runs until the window is due to be assessed, which is at every other mark,
// and reports whether that was the last. Between short runs it calls pause.
func (l *level) sample(ctx context.Context, pause func() error) (last bool, err error) {
	for {
		if l.ran {
			if err := pause(); err != nil {
				return false, err
			}
		}
		l.ran = true
		arrived, err := l.advance(ctx)
		if err != nil {
			return false, err
		}
		if !arrived {
			continue
		}
		l.record()
		l.marks = l.marks[1:]
		l.Left = len(l.marks)
		if l.Left == 0 || l.Window.Full() && l.Left%2 == 0 {
			return l.Left == 0, nil
		}
	}
}

// record adds the present counts to the window.
func (l *level) record() { l.Window.Record(l.engine, l.setup.rule.burnIn(l.setup)) }

// advance runs toward the next mark, for a short time, and reports whether it got there.
func (l *level) advance(ctx context.Context) (arrived bool, err error) {
	left := max(l.marks[0]-l.engine.Totals().Rounds, 0)
	rounds := min(left, l.stride)
	began := time.Now()
	err = l.engine.Run(ctx, rounds)
	took := time.Since(began)
	l.inRounds += took
	if err != nil {
		return false, err
	}
	if took > 2*strideTime {
		l.stride = max(rounds/2, 1)
	} else if took < strideTime/2 && rounds == l.stride {
		l.stride *= 2
	}
	return rounds == left, nil
}
