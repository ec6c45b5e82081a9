package batch

import (
	"context"
	"sync"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/ledger"
	"github.com/drw/drw/solver/internal/survey"
	"github.com/drw/drw/solver/internal/system"
)

// A Planner says how the pairs of a list would be run.
type Planner interface {
	// System returns the system of a pair's demand, the name of its process, and how its engine runs.
	System(ctx context.Context, i int, d *system.Demand, workers int) (*system.System, string, engine.Options, error)
	// Rehearse does all that the pair's run will do, and keeps nothing.
	Rehearse(ctx context.Context, i, workers int) error
}

// A PairsSurvey is a survey of the pairs that will need runs.
type PairsSurvey struct {
	*survey.Survey
	pairs   *Pairs
	planner Planner

	mu   sync.Mutex
	rows map[int]*ledger.Row // the referee's, of the anchors, until they have shown which other pairs need runs
}

// Survey returns a survey of the pairs.
func (p *Pairs) Survey(planner Planner) *PairsSurvey {
	s := &PairsSurvey{pairs: p, planner: planner, rows: map[int]*ledger.Row{}}
	s.Survey = survey.New(s, p.workers)
	s.add(func(i int) bool { return !p.Table.Covers(p.Ends[i]) })
	return s
}

// add lists the chosen pairs. One that comes again is a copy of the first.
func (s *PairsSurvey) add(chosen func(i int) bool) {
	numbers, b := s.pairs.choose(chosen)
	items, seen := make([]survey.Item, 0, len(numbers)), map[[2]int]int{}
	for run, i := range numbers {
		if first, ok := seen[s.pairs.Ends[i]]; ok {
			items[first].Copies++
		} else {
			seen[s.pairs.Ends[i]], items = len(items), append(items, b.item(run, i))
		}
	}
	s.Add(items)
}

// Step is [survey.Survey.Step]. Once the anchors are costed, it goes on to the pairs that they will probably not settle.
func (s *PairsSurvey) Step(ctx context.Context) error {
	if err := s.Survey.Step(ctx); err != nil || !s.Complete() || len(s.rows) == 0 {
		return err
	}
	doubtful := make([]bool, len(s.pairs.Ends))
	for sum := range s.pairs.Table.Sums(s.rows) {
		doubtful[sum.Pair] = sum.Doubtful()
	}
	clear(s.rows)
	s.add(func(i int) bool { return doubtful[i] })
	return s.Survey.Step(ctx)
}

// demand returns a pair's unit current. Where the referee's work is dear, it is the one that the run will use.
func (s *PairsSurvey) demand(ctx context.Context, i int) (*system.Demand, error) {
	course, site := s.pairs.Course(i), s.pairs.Sites[i]
	d, factored, err := site.Sketch(ctx, course.Source, course.Sink)
	if err != nil || factored || site.Small() {
		return d, err
	}
	s.pairs.planned[i] = s.pairs.Demand(i)
	return s.pairs.planned[i], nil
}

// release frees the vectors that a pair's forecast has left, unless the pair is the whole list.
func (s *PairsSurvey) release(i int) {
	if d := s.pairs.planned[i]; d != nil && len(s.pairs.Ends) > 1 {
		d.Forget()
	}
}

// Cost gives none to a pair that cannot be run, which the run will mark.
func (s *PairsSurvey) Cost(ctx context.Context, i, workers int) (system.Cost, string, error) {
	if !s.pairs.simulated {
		_, err := s.pairs.Sites[i].Factor(ctx) // now, or a rehearsal would be taken for as long as that
		return system.Cost{}, "", err
	}
	defer s.release(i)
	cost, process, err := s.cost(ctx, i, workers)
	if err != nil {
		return system.Cost{}, "", ctx.Err()
	}
	return cost, process, nil
}

func (s *PairsSurvey) cost(ctx context.Context, i, workers int) (cost system.Cost, process string, err error) {
	d, err := s.demand(ctx, i)
	if err != nil {
		return cost, "", err
	}
	sys, process, _, err := s.planner.System(ctx, i, d, workers)
	if err == nil {
		cost, err = sys.Predict(ctx)
	}
	if err != nil {
		return cost, "", err
	}
	course := s.pairs.Course(i)
	drops, err := d.Drops(ctx, course.Watched) // which the check will want too
	if err == nil && course.Anchors() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.rows[i] = ledger.ExactRow(drops)
	}
	return cost, process, err
}

func (s *PairsSurvey) Trial(ctx context.Context, i, workers int, beta float64) (float64, error) {
	defer s.release(i)
	d, err := s.demand(ctx, i)
	if err != nil {
		return 0, err
	}
	sys, _, machine, err := s.planner.System(ctx, i, d, workers)
	if err != nil {
		return 0, err
	}
	return sys.MeasureRounds(ctx, beta, machine)
}

func (s *PairsSurvey) Rehearse(ctx context.Context, i, workers int) error {
	defer s.release(i)
	return s.planner.Rehearse(ctx, i, workers)
}
