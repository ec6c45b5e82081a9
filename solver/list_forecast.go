package solver

import (
	"cmp"
	"context"
	"sync"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/internal/control"
)

// Forecast predicts what [Paper] or [Signed] would cost on all the pairs, or with [Auto] what
// [List.Run] will. A pair that cannot be run counts for nothing.
func (l *List) Forecast(ctx context.Context, process Process) (Forecast, error) {
	opts := l.solver.opts
	if process != Auto && (!l.simulated() || opts.simulation(process) == nil) {
		return Forecast{}, errNoForecast
	}
	if l.surveys[process] == nil {
		l.surveys[process] = l.newSurvey(process)
	}
	unmute := l.muteReferee()
	defer unmute()
	s := l.surveys[process]
	if err := s.step(ctx); err != nil {
		return Forecast{}, err
	}
	total, kind, err := s.survey.Total(ctx)
	if err == nil && process == Auto {
		var stored headway
		stored, err = l.stored()
		total = stored.rest(total)
	}
	process = cmp.Or(Process(kind), opts.Process)
	return Forecast{Forecast: total, Process: process, Routing: opts.routing(process)}, err
}

// A pairsSurvey is a survey of the pairs that will need runs, and answers its questions about them.
type pairsSurvey struct {
	list    *List
	process Process // or Auto, for the one that each pair will take
	survey  *job.Survey

	mu   sync.Mutex
	rows map[int]*anchorRow // the referee's, until they have shown which other pairs need runs
}

func (l *List) newSurvey(process Process) *pairsSurvey {
	s := &pairsSurvey{list: l, process: process, rows: map[int]*anchorRow{}}
	s.survey = job.NewSurvey(s, l.solver.opts.Workers, moment)
	s.add(func(pair int) bool { return !l.anchors.cover(l.pairs[pair]) })
	return s
}

// add lists the chosen pairs. One that comes again is a copy of the first.
func (s *pairsSurvey) add(chosen func(pair int) bool) {
	l := s.list
	pairs, batch := l.batchOf(chosen)
	items := make([]job.Item, 0, len(pairs))
	seen := map[[2]int]int{}
	for run, pair := range pairs {
		if first, ok := seen[l.pairs[pair]]; ok {
			items[first].Copies++
			continue
		}
		seen[l.pairs[pair]] = len(items)
		items = append(items, batch.Item(run, pair, l.factors[pair].Graph.Nodes()))
	}
	s.survey.Add(items)
}

// step costs more pairs. Once the anchors are costed, it goes on to the pairs that they will probably not settle.
func (s *pairsSurvey) step(ctx context.Context) error {
	if err := s.survey.Step(ctx); err != nil || !s.survey.Complete() || len(s.rows) == 0 {
		return err
	}
	doubtful := make([]bool, len(s.list.pairs))
	for sum := range s.list.anchors.sums(s.rows) {
		doubtful[sum.pair] = sum.doubtful()
	}
	clear(s.rows)
	s.add(func(pair int) bool { return doubtful[pair] })
	return s.survey.Step(ctx)
}

// equationOf returns a pair's equation. Where the referee's work is dear, it is the one that the run will use.
func (s *pairsSurvey) equationOf(ctx context.Context, pair int) (*equation, error) {
	l := s.list
	run := l.runOf(pair)
	d, factored, err := l.factors[pair].PairForForecast(ctx, run.source, run.sink)
	if err != nil || factored || d.Component.Small() {
		return l.equationOn(run, d), err
	}
	l.forecasted[pair] = l.equationOf(pair)
	return l.forecasted[pair], nil
}

// release frees the vectors that a pair's forecast has left, unless the pair is the whole list.
func (s *pairsSurvey) release(pair int) {
	if e := s.list.forecasted[pair]; e != nil && len(s.list.pairs) > 1 {
		e.b[0].Forget()
	}
}

func (s *pairsSurvey) plan(ctx context.Context, e *equation, cores int) (*Plan, error) {
	if s.process == Auto {
		return e.plan(ctx, "", cores)
	}
	return e.planFor(ctx, choice{process: s.process})
}

// Cost gives none to a pair that cannot be run, which the run will mark.
func (s *pairsSurvey) Cost(ctx context.Context, pair, cores int) (job.Cost, error) {
	if !s.list.simulated() {
		_, err := s.list.factors[pair].Factor(ctx) // now, or a rehearsal would be taken for as long as that
		return job.Cost{}, err
	}
	defer s.release(pair)
	cost, err := s.predict(ctx, pair, cores)
	if err != nil {
		return job.Cost{}, ctx.Err()
	}
	return cost, nil
}

func (s *pairsSurvey) predict(ctx context.Context, pair, cores int) (job.Cost, error) {
	e, err := s.equationOf(ctx, pair)
	if err != nil {
		return job.Cost{}, err
	}
	p, err := s.plan(ctx, e, cores)
	if err != nil {
		return job.Cost{}, err
	}
	cost, err := p.problems[0][0].Predict(ctx, cores)
	if err != nil {
		return job.Cost{}, err
	}
	run := s.list.runOf(pair)
	drops, err := e.b[0].Drops(ctx, run.watched) // which the check will want too
	if err == nil && run.isAnchor() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.rows[pair] = exactRow(drops.To)
	}
	return cost, err
}

func (s *pairsSurvey) Trial(ctx context.Context, pair, cores int, cost job.Cost) (float64, error) {
	defer s.release(pair)
	e, err := s.equationOf(ctx, pair)
	if err != nil {
		return 0, err
	}
	p, err := s.plan(ctx, e, cores)
	if err != nil {
		return 0, err
	}
	return p.problems[0][0].Trial(ctx, cost.Beta, e.opts.machine(cores))
}

func (s *pairsSurvey) Rehearse(ctx context.Context, pair, cores int) error {
	l := s.list
	if !l.simulated() {
		_, err := l.exactDrops(ctx, pair)
		return err
	}
	defer s.release(pair)
	e := l.equationOf(pair)
	p, err := s.plan(ctx, e, cores)
	if err != nil {
		return err
	}
	return p.simulate(ctx, 0, new(control.State), share{cores: cores}, e.wantsTruth())
}
