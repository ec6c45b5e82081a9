package queues

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/queues/internal/packets"
)

// A Forecast predicts the cost of a whole study. It is a guide, not a bound. It has the Rounds and
// the Moves of all the runs, and the Seconds that a short trial on the graph gives those. They are 0
// if the study should take only a moment.
type Forecast = job.Forecast

// Forecast predicts what [Study.Run] will cost.
func (s *Study) Forecast(ctx context.Context) (Forecast, error) {
	moment := 1e9 // moves
	if s.opts.follows() {
		moment /= 10
	}
	fresh := s.fresh()
	batch := s.newBatch(&fresh, fresh.waiting()) // which begins with each rate's first seed
	items := make([]job.Item, len(s.plans))
	for rate, p := range s.plans {
		items[rate] = batch.Item(rate, rate, s.graph.Nodes())
		items[rate].Copies = p.Seeds
	}
	survey := job.NewSurvey(rateRuns{s}, s.opts.Workers, moment)
	survey.Add(items)
	for !survey.Complete() {
		if err := survey.Step(ctx); err != nil {
			return Forecast{}, err
		}
	}
	total, _, err := survey.Total(ctx)
	return total, err
}

// rateRuns are one run of each rate, as a survey asks about them.
type rateRuns struct{ *Study }

func (s rateRuns) Cost(_ context.Context, rate, _ int) (job.Cost, error) {
	p := s.plans[rate]
	rounds := float64(p.length())
	return job.Cost{Beta: p.Beta, Rounds: rounds, Moves: rounds * s.meanMoves(p)}, nil
}

// Trial starts with as many packets as move in the plan's average round, or if those are very many, with a part of them.
func (s rateRuns) Trial(ctx context.Context, rate, cores int, _ job.Cost) (float64, error) {
	p := s.plans[rate]
	moves := min(s.meanMoves(p), float64(s.graph.Nodes()+job.MostTrialMoves))
	beta := moves / s.steadyMoves(p.Beta) * min(p.Beta, s.exact.BetaStar)
	n, err := s.start(s.process(beta, 0), cores, nil)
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
