// Package sampling runs the engine at one rate after another, and stops it at the
// rounds whose counts an estimate needs.
package sampling

import (
	"bytes"
	"context"
	"encoding/gob"
	"time"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// State is how far the search for one system's rate has come. It is part of the
// checkpoint format.
type State struct {
	Level         int // the halvings so far
	Beta          float64
	Left          int   // the marks still to come, or 0 before the first
	Rounds, Moves int64 // of the levels that were dropped
	MostSent      int64 // by a node in a round of those
	Window        *estimate.Window
	Noise         estimate.NoiseRecord
	Engine        []byte // only in a checkpoint
}

// Signed reports whether a saved state is of signed packets. No field says so, but
// only the paper's random injections have a wait in the engine's snapshot.
func (s *State) Signed() bool {
	var snapshot struct{ Injector struct{ Wait float64 } }
	return gob.NewDecoder(bytes.NewReader(s.Engine)).Decode(&snapshot) == nil && snapshot.Injector.Wait == 0
}

// strideTime is about how long a level runs between pauses. It changes no result.
const strideTime = 100 * time.Millisecond

// A Level is a system running at one rate.
type Level struct {
	State
	system *system.System
	engine *engine.Engine
	seed   uint64
	index  int               // of the system in its plan
	marks  estimate.Schedule // those still to come
	stride int64             // the rounds that take about strideTime
	ran    bool
}

// New returns the first level of a system, or the one that was saved if that is not nil.
func New(s *system.System, index int, seed uint64, machine engine.Options, saved *State) (*Level, error) {
	e, err := s.Demand.Part.NewEngine(machine)
	if err != nil {
		return nil, err
	}
	l := &Level{system: s, engine: e, seed: seed, index: index}
	if saved == nil {
		l.Beta, l.Window = s.Rule.FirstRate(s), estimate.NewWindow(s.Graph.Nodes())
		return l, l.start()
	}
	l.State, l.Engine = *saved, nil
	if err := l.start(); err != nil {
		return nil, err
	}
	err = e.UnmarshalBinary(saved.Engine)
	l.stride = l.firstStride()
	return l, err
}

// Restart drops the level, and makes l the next: from empty queues at another rate.
func (l *Level) Restart(beta float64) error {
	totals := l.engine.Totals()
	l.Window.Reset()
	l.State = State{
		Level: l.Level + 1, Beta: beta, Window: l.Window,
		Rounds: l.Rounds + totals.Rounds, Moves: l.Moves + totals.Moves, MostSent: max(l.MostSent, l.engine.MostSent()),
	}
	return l.start()
}

// start empties the queues. Each level of each system has a seed of its own.
func (l *Level) start() error {
	l.marks = l.system.Rule.Schedule(l.system, l.Beta)
	if l.Left > 0 { // counted from the end, which a trace does not move
		l.marks = l.marks[max(len(l.marks)-l.Left, 0):]
	}
	seeds := kernels.NewPCG(l.seed, uint64(l.index)<<16|uint64(l.Level))
	err := l.engine.Start(l.system.At(l.Beta, seeds.Uint64()))
	l.stride = l.firstStride()
	return err
}

// firstStride returns the rounds to run before any has been timed: a few, or with a
// large capacity only one, since a time limit starts at the first pause.
func (l *Level) firstStride() int64 {
	const rounds, moves = 16, 1 << 20
	totals := l.engine.Totals()
	perRound := l.Beta + float64(totals.Moves)/float64(max(totals.Rounds, 1))
	return int64(max(min(rounds, moves/(rounds*perRound)), 1))
}

// Simulation returns the engine, to be read.
func (l *Level) Simulation() *engine.Engine { return l.engine }

// Save returns the state. Call it from a pause, or after an error.
func (l *Level) Save() (*State, error) {
	state, err := l.State, error(nil)
	state.Engine, err = l.engine.MarshalBinary()
	return &state, err
}

// End returns the round at which the level must end, or 0 if its rule decides as it goes.
func (l *Level) End() int64 {
	if last := len(l.marks) - 1; last >= 0 && l.marks[last] < estimate.Longest {
		return l.marks[last]
	}
	return 0
}

// Sample runs until the window is due to be assessed, which is at every other mark,
// and reports whether that was the last. Between short runs it calls pause.
func (l *Level) Sample(ctx context.Context, pause func() error) (last bool, err error) {
	for {
		if l.ran {
			if err := pause(); err != nil {
				return false, err
			}
		}
		l.ran = true
		if arrived, err := l.advance(ctx); err != nil {
			return false, err
		} else if !arrived {
			continue
		}
		l.Record()
		l.marks = l.marks[1:]
		if l.Left = len(l.marks); l.Left == 0 || l.Window.Full() && l.Left%2 == 0 {
			return l.Left == 0, nil
		}
	}
}

// Record adds the present counts to the window.
func (l *Level) Record() { l.Window.Record(l.engine, l.system.Rule.BurnIn(l.system)) }

// advance runs toward the next mark, for a short time, and reports whether it got there.
func (l *Level) advance(ctx context.Context) (arrived bool, err error) {
	left := max(l.marks[0]-l.engine.Totals().Rounds, 0)
	rounds, began := min(left, l.stride), time.Now()
	if err := l.engine.Run(ctx, rounds); err != nil {
		return false, err
	}
	if took := time.Since(began); took > 2*strideTime {
		l.stride = max(rounds/2, 1)
	} else if took < strideTime/2 && rounds == l.stride {
		l.stride *= 2
	}
	return rounds == left, nil
}
