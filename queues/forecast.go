package queues

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/queues/internal/packets"
)

// A Forecast predicts the cost of a study, or of what its checkpoint has left to do. It is a guide, not a bound. It has
// the Rounds and the Moves of all the runs, and the Seconds that a short trial on the graph gives those. They are 0
// if the study should take only a moment.
type Forecast = job.Forecast

// Forecast predicts what [Study.Run] will cost.
func (s *Study) Forecast(ctx context.Context) (Forecast, error) {
	moment := 1e9 // moves
	if s.opts.follows() {
		moment /= 10
	}
	state, underWay, err := job.Peek(s.checkpoint(), s.fresh(), migration)
	if err != nil {
		return Forecast{}, err
	}
	waiting := state.waiting()
	batch := s.newBatch(&state, waiting)
	runs := rateRuns{s, make([]rest, len(state.Pools))}
	var items []job.Item
	for i, id := range waiting {
		left := &runs.left[id.Rate]
		left.add(state.Pools[id.Rate].Plan, underWay[id.number()])
		if left.runs == 1 {
			items = append(items, batch.Item(i, id.Rate, s.graph.Nodes()))
		}
	}
	for i := range items {
		items[i].Copies = runs.left[items[i].Run].runs
	}
	survey := job.NewSurvey(runs, s.opts.Workers, moment)
	survey.Add(items)
	for !survey.Complete() {
		if err := survey.Step(ctx); err != nil {
			return Forecast{}, err
		}
	}
	total, _, err := survey.Total(ctx)
	return total, err
}

// A rest is what is left of one rate.
type rest struct {
	plan   Plan
	runs   int
	rounds float64 // of them all
}

// add counts a run, which may have been saved on its way. Its notes of the packets queued show how far it came.
func (r *rest) add(p Plan, saved *record) {
	r.plan = p
	r.runs++
	r.rounds += float64(p.length())
	if saved != nil {
		r.rounds -= float64(p.moment(max(len(saved.Tally.History)-1, 0)))
	}
}

// rateRuns are one run of each rate, as a survey asks about them.
type rateRuns struct {
	*Study
	left []rest
}

func (s rateRuns) Cost(_ context.Context, rate, _ int) (job.Cost, error) {
	left := s.left[rate]
	rounds := left.rounds / float64(left.runs)
	return job.Cost{Beta: left.plan.Beta, Rounds: rounds, Moves: rounds * s.meanMoves(left.plan)}, nil
}

// Trial starts with as many packets as move in the plan's average round, or if those are very many, with a part of them.
func (s rateRuns) Trial(ctx context.Context, rate, cores int, _ job.Cost) (float64, error) {
	p := s.left[rate].plan
	moves := min(s.meanMoves(p), float64(s.graph.Nodes()+job.MostTrialMoves))
	beta := moves / s.steadyMoves(p.Beta) * min(p.Beta, s.exact.BetaStar)
	n, err := s.start(s.process(beta, 0), cores, s.newRule(), nil)
	if err != nil {
		return 0, err
	}
	queues := floats.ScaleTo(make([]float64, len(s.exact.Visits)), beta/s.opts.Awake, s.exact.Visits)
	perSecond, err := job.Trial(ctx, n, queues)
	if errors.Is(err, packets.ErrFull) { // as the run will be, and soon
		return math.Inf(1), nil
	}
	return perSecond * (job.MovesPerRound + moves) / (job.MovesPerRound + s.meanMoves(p)), err
}
