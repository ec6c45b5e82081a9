package sweep

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"github.com/drw/drw/bench/baseline"
	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/internal/compute"
	"github.com/drw/drw/internal/checkpoint"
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
	Both           bool // false in a checkpoint from before Centred was measured
	Seconds        float64
}

// stride is the most rounds of gossip between looks at the checkpoint's clock.
const stride = 1 << 20

// measureRival runs one of the solvers that the paper compares its own with.
func (j job) measureRival(ctx context.Context, c *table.Cell) error {
	w, err := j.newWatch(ctx)
	if err != nil {
		return err
	}
	file, err := j.resume(w)
	if err != nil {
		return err
	}
	// An old checkpoint serves as long as the centred error has yet to come within ε.
	if _, centred := w.truth.Errors(w.estimate()); !w.Both && centred <= w.eps {
		if w, err = j.newWatch(ctx); err != nil {
			return err
		}
	}
	w.Both = true
	forecast := cmp.Or(w.horizon, int64(min(j.forecast(j.id).rounds, 1<<62)))
	for !w.done() && w.next() <= j.MaxRounds {
		began := time.Now()
		stopped := w.advance(ctx)
		w.Seconds += time.Since(began).Seconds()
		if stopped != nil || file.Due() {
			if err := w.save(file); err != nil {
				return err
			}
		}
		if stopped != nil {
			return errors.Join(stopped, file.Err())
		}
		j.advanced(shareOf(w.rival.Rounds(), forecast))
	}
	c.Seconds, c.Workers = w.Seconds, 1
	if c.Limited = !w.settled(w.Since) || w.Since.Rounds > j.MaxRounds || w.horizon > j.MaxRounds; c.Limited {
		return nil
	}
	c.Measurement, c.Centred = w.Since, &table.Measurement{}
	if w.settled(w.Centred) && w.Centred.Rounds <= j.MaxRounds {
		*c.Centred = w.Centred
		c.Centred.ModelTime = float64(w.Centred.Rounds) * c.MaxDegree
	}
	return nil
}

// resume opens the cell's checkpoint, and puts w in the state it holds, if any.
func (j job) resume(w *watch) (*checkpoint.File[watchState], error) {
	file, err := openCheckpoint[watchState](j)
	if err != nil {
		return nil, err
	}
	if found, err := file.Load(&w.watchState); err != nil || !found {
		return file, err
	}
	if err := w.rival.UnmarshalBinary(w.Rival); err != nil {
		return nil, file.Refuse(err)
	}
	return file, nil
}

func (j job) newWatch(ctx context.Context) (*watch, error) {
	referee, truth, err := j.solveExactly(ctx)
	if err != nil {
		return nil, err
	}
	w := &watch{truth: truth, eps: j.Eps}
	if j.id.Solver == table.Zouzias {
		gossip, err := baseline.NewKaczmarz(j.Graph, j.b, j.id.Seed)
		w.rival, w.estimate = gossip, gossip.Potentials
		return w, err
	}
	bounds := baseline.APriori(j.Graph)
	if j.id.Solver == table.TutunovSpectrum {
		if bounds, err = baseline.Measured(ctx, referee); err != nil {
			return nil, err
		}
	}
	_, common := compute.Chebyshev(bounds, truth, j.Eps)
	chebyshev, err := baseline.NewChebyshev(j.Graph, j.b, bounds)
	w.rival, w.estimate, w.horizon = chebyshev, chebyshev.Iterate, int64(min(common.High, 1<<62))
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

func (w *watch) save(file *checkpoint.File[watchState]) (err error) {
	state := w.watchState
	if state.Rival, err = w.rival.MarshalBinary(); err != nil {
		return err
	}
	file.Save(&state)
	return nil
}
