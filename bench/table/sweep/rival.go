package sweep

import (
	"context"
	"errors"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/bench/baseline"
	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/solver/exact"
)

// A watch follows the error of a rival solver.
//
// Gossip is judged as the packets are: at marks a factor 2^¼ apart, until the
// first that is within ε. The error of Chebyshev iteration oscillates, so it is
// judged at every round, until its polynomial rules out another excursion.
type watch struct {
	rival   baseline.Solver
	truth   []float64 // with the sink at 0
	norm    float64   // of the truth
	sink    int
	eps     float64
	horizon int64 // the last round of Chebyshev iteration, or 0 for gossip

	watchState
}

// watchState is the checkpoint format of a rival's cell.
type watchState struct {
	Rival   []byte            // only in a checkpoint
	Since   table.Measurement // where the error came within ε to stay so far, or zero
	Seconds float64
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
		if w.horizon > 0 {
			j.advanced(float64(w.rival.Rounds()) / float64(w.horizon))
		} else {
			j.advanced(0) // gossip has no forecast
		}
	}
	c.Seconds, c.Workers = w.Seconds, 1
	if c.Limited = !w.done() || w.rival.Rounds() > j.MaxRounds; !c.Limited {
		c.Measurement = w.Since
	}
	return nil
}

// resume opens the cell's checkpoint, and puts w in the state it holds, if any.
func (j job) resume(w *watch) (*checkpoint.File[watchState], error) {
	file, err := checkpoint.Open[watchState](j.Folder.Checkpoint(j.id), j.CheckpointEvery, []checkpoint.Fact{
		{Name: "cell", Value: j.id.String()}, checkpoint.Graph(j.Graph), checkpoint.Number("eps", j.Eps),
	}, j.Warn)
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
	referee, err := exact.New(ctx, j.Graph, exact.Options{Workers: j.workers})
	if err != nil {
		return nil, err
	}
	solution, err := referee.Solve(ctx, j.b)
	if err != nil {
		return nil, err
	}
	w := &watch{truth: solution.X, sink: j.Sink, eps: j.Eps}
	centred := floats.Norm(w.truth, 2)
	floats.AddConst(-w.truth[w.sink], w.truth)
	w.norm = floats.Norm(w.truth, 2)
	if j.id.Solver == table.Zouzias {
		w.rival, err = baseline.NewKaczmarz(j.Graph, j.b, j.id.Seed)
		return w, err
	}
	bounds := baseline.APriori(j.Graph)
	if j.id.Solver == table.TutunovSpectrum {
		if bounds, err = baseline.Measured(ctx, referee); err != nil {
			return nil, err
		}
	}
	// The bound is on the centred error, which grounding lengthens by at most √n.
	centredEps := j.Eps * w.norm / (centred * math.Sqrt(float64(len(w.truth))))
	w.horizon = int64(bounds.Rounds(centredEps))
	w.rival, err = baseline.NewChebyshev(j.Graph, j.b, bounds)
	return w, err
}

func (w *watch) done() bool { return w.Since.Rounds > 0 && w.rival.Rounds() >= w.horizon }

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
	if e := w.relativeError(); !(e <= w.eps) {
		w.Since = table.Measurement{}
	} else if w.Since.Rounds == 0 {
		w.Since = table.Measurement{Rounds: next, Messages: w.rival.Messages(), Error: e}
	}
	return err
}

func (w *watch) relativeError() float64 {
	x := w.rival.Potentials()
	ground, sum := x[w.sink], 0.0
	for u, truth := range w.truth {
		d := x[u] - ground - truth
		sum += float64(d * d) // not fused, so that every processor gives the same bits
	}
	return math.Sqrt(sum) / w.norm
}

func (w *watch) save(file *checkpoint.File[watchState]) (err error) {
	state := w.watchState
	if state.Rival, err = w.rival.MarshalBinary(); err != nil {
		return err
	}
	file.Save(&state)
	return nil
}
