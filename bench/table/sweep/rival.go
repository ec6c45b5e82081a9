package sweep

import (
	"cmp"
	"context"
	"encoding/gob"
	"math"
	"time"

	"github.com/drw/drw/bench/baseline"
	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/internal/compute"
	"github.com/drw/drw/internal/job"
)

// A watch follows the error of a rival solver, by both yardsticks.
//
// Gossip is judged as the packets are: at marks a factor 2^¼ apart, until the
// first that is within ε. The error of Chebyshev iteration oscillates, so it is
// judged at every round, until its polynomial rules out another excursion.
type watch struct {
	rival    baseline.Solver
	estimate func() []float64 // the rival's, up to a constant
	truth    *compute.Truth
	eps      float64
	horizon  int64 // the last round of Chebyshev iteration, or 0 for gossip

	watchState
}

// watchState is the checkpoint format of a rival's cell.
type watchState struct {
	Rival []byte // only in a checkpoint
	// Since and Centred are where each error came within ε to stay so far, or zero.
	Since, Centred table.Measurement
	Seconds        float64
}

// stride is the most rounds of gossip between looks at the checkpoint's clock.
const stride = 1 << 20

// measureRival runs one of the solvers that the paper compares its own with.
func (r cellRun) measureRival(ctx context.Context, c *table.Cell) error {
	w, err := r.newWatch(ctx)
	if err != nil {
		return err
	}
	readV1 := func(old *gob.Decoder) (*watchState, error) { return r.readV1Rival(ctx, old) }
	if err := withSlot(r, nil, readV1, func(slot *job.Slot[watchState]) error { return r.follow(ctx, w, slot) }); err != nil {
		return err
	}
	c.Seconds, c.Workers = w.Seconds, 1
	c.Limited = !w.settled(w.Since) || w.Since.Rounds > r.MaxRounds || w.horizon > r.MaxRounds
	if c.Limited {
		return nil
	}
	c.Measurement = w.Since
	c.Centred = &table.Measurement{}
	if w.settled(w.Centred) && w.Centred.Rounds <= r.MaxRounds {
		*c.Centred = w.Centred
		c.Centred.ModelTime = float64(w.Centred.Rounds) * c.MaxDegree
	}
	return nil
}

// follow runs a rival from where the slot has it, until both its errors have settled or it meets the work limit.
func (r cellRun) follow(ctx context.Context, w *watch, slot *job.Slot[watchState]) error {
	saved, err := slot.Load()
	if err != nil {
		return err
	}
	if saved != nil {
		w.watchState = *saved
		if err := w.rival.UnmarshalBinary(saved.Rival); err != nil {
			return slot.Refuse(err)
		}
	}
	forecast := cmp.Or(w.horizon, int64(min(r.Forecast(r.id).Rounds, 1<<62)))
	for !w.done() && w.next() <= r.MaxRounds {
		began := time.Now()
		stopped := w.advance(ctx)
		w.Seconds += time.Since(began).Seconds()
		if stopped != nil || slot.Due() {
			if err := slot.Save(w.snapshot); err != nil {
				return err
			}
		}
		if stopped != nil {
			return stopped
		}
		r.advanced(shareOf(w.rival.Rounds(), forecast))
	}
	return nil
}

func (r cellRun) newWatch(ctx context.Context) (*watch, error) {
	referee, truth, err := r.solveExactly(ctx)
	if err != nil {
		return nil, err
	}
	w := &watch{truth: truth, eps: r.Eps}
	if r.id.Solver == table.Zouzias {
		gossip, err := baseline.NewKaczmarz(r.Graph, r.b, r.id.Seed)
		w.rival, w.estimate = gossip, gossip.Potentials
		return w, err
	}
	bounds := baseline.APriori(r.Graph)
	if r.id.Solver == table.TutunovSpectrum {
		if bounds, err = baseline.Measured(ctx, referee); err != nil {
			return nil, err
		}
	}
	_, common := compute.Chebyshev(bounds, truth, r.Eps)
	chebyshev, err := baseline.NewChebyshev(r.Graph, r.b, bounds)
	w.rival = chebyshev
	w.estimate = chebyshev.Iterate
	w.horizon = int64(min(common.High, 1<<62))
	return w, err
}

// settled reports whether one of the measurements is final.
func (w *watch) settled(m table.Measurement) bool {
	return m.Rounds > 0 && w.rival.Rounds() >= w.horizon
}

func (w *watch) done() bool { return w.settled(w.Since) && w.settled(w.Centred) }

// next returns the round at which the error is next judged.
func (w *watch) next() int64 {
	now := w.rival.Rounds()
	if w.horizon > 0 {
		return now + 1
	}
	for k := 0.0; ; k++ {
		if mark := int64(math.Round(math.Exp2(k / 4))); mark > now {
			return mark
		}
	}
}

// advance runs toward the next judgement, and makes it if it gets there.
func (w *watch) advance(ctx context.Context) error {
	next := w.next()
	err := w.rival.Step(ctx, min(next-w.rival.Rounds(), stride))
	if w.rival.Rounds() < next {
		return err
	}
	grounded, centred := w.truth.Errors(w.estimate())
	w.judge(&w.Since, grounded)
	w.judge(&w.Centred, centred)
	return err
}

// judge brings a measurement up to date with the present error.
func (w *watch) judge(m *table.Measurement, e float64) {
	within := e <= w.eps
	switch {
	case within && m.Rounds == 0:
		*m = table.Measurement{Rounds: w.rival.Rounds(), Messages: w.rival.Messages(), Error: e}
	case !within && w.horizon > 0:
		*m = table.Measurement{}
	}
}

func (w *watch) snapshot() (_ *watchState, err error) {
	state := w.watchState
	state.Rival, err = w.rival.MarshalBinary()
	return &state, err
}
