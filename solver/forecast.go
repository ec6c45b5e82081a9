package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver/internal/control"
	"github.com/drw/drw/solver/internal/system"
)

// A Forecast predicts the cost of a run, or of what its checkpoint has left to do. It is a guide, not a bound.
//
// It has the Rounds and the Moves of all the levels and systems, and the rate Beta that the search should
// accept in the costliest. Seconds and NodeRoundsPerSec come from timing a few of the systems, and are 0 if the
// whole run should take only a moment. Runs counts the systems or pairs, and Costed those that have been predicted
// one by one. A call that has taken a second or more returns, taking the rest to be like those, and
// the next call goes on with them.
type Forecast struct {
	job.Forecast
	Process Process // if Auto chooses for each pair, the one that has most of the work
	Routing Routing // of that process
}

// moment is the work, in moves, under which runs are over too soon to be worth timing.
const moment = 5e8

var errNoForecast = errors.New("only the paper and signed processes have a forecast")

// Forecast predicts what [Paper] or [Signed] would cost on all the plan's systems.
func (p *Plan) Forecast(ctx context.Context, process Process) (Forecast, error) {
	if p.equation.opts.simulation(process) == nil {
		return Forecast{}, errNoForecast
	}
	if p.surveys[process] == nil {
		survey, err := p.equation.survey(process)
		if err != nil {
			return Forecast{}, err
		}
		p.surveys[process] = survey
	}
	if err := p.surveys[process].Step(ctx); err != nil {
		return Forecast{}, err
	}
	total, _, err := p.surveys[process].Total(ctx)
	if err == nil && process == p.choice.process {
		var stored headway
		stored, err = p.stored()
		total = stored.rest(total)
	}
	return Forecast{Forecast: total, Process: process, Routing: p.equation.opts.routing(process)}, err
}

// A headway is how far the work in a checkpoint has come.
type headway struct {
	done  float64 // the share of its runs that have ended
	moves float64
}

func newHeadway(done []bool, moves int64, underWay map[int]*control.State) (h headway) {
	ended := 0
	for _, is := range done {
		if is {
			ended++
		}
	}
	for _, state := range underWay {
		moves += state.Moves()
	}
	return headway{float64(ended) / float64(max(len(done), 1)), float64(moves)}
}

// rest returns what is left of the forecast of all the work. A run that has outlasted it is taken to be near its end.
func (h headway) rest(whole job.Forecast) job.Forecast {
	const nearEnd = 0.1
	left := 1 - h.done
	if whole.Moves > 0 {
		left = max(1-h.moves/whole.Moves, nearEnd*left)
	}
	if h.done == 1 {
		left = 0
	}
	whole.Rounds *= left
	whole.Moves *= left
	whole.Seconds *= left
	return whole
}

// survey returns a survey of the problems of a process.
func (e *equation) survey(process Process) (*job.Survey, error) {
	lists, err := e.problems(process)
	if err != nil {
		return nil, err
	}
	components := make([]*system.Component, len(e.b))
	for i, d := range e.b {
		components[i] = d.Component
	}
	batch := e.solver.newBatch(components)
	var items []job.Item
	for component, problems := range lists {
		for range problems {
			items = append(items, batch.Item(component, len(items), components[component].Graph.Nodes()))
		}
	}
	survey := job.NewSurvey(problemRuns{slices.Concat(lists...), e.opts}, e.opts.Workers, moment)
	survey.Add(items)
	return survey, nil
}

// problemRuns are some problems, as a survey asks about them.
type problemRuns struct {
	problems []*control.Problem
	opts     Options
}

func (r problemRuns) Cost(ctx context.Context, run, cores int) (job.Cost, error) {
	defer r.problems[run].System.Release()
	return r.problems[run].Predict(ctx, cores)
}

func (r problemRuns) Trial(ctx context.Context, run, cores int, cost job.Cost) (float64, error) {
	defer r.problems[run].System.Release()
	return r.problems[run].Trial(ctx, cost.Beta, r.opts.machine(cores))
}

func (r problemRuns) Rehearse(ctx context.Context, run, cores int) error {
	return control.Run(ctx, r.problems[run:run+1], new(control.State), control.Options{Machine: r.opts.machine(cores)})
}
