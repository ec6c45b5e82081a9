package queues

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/drw/drw/internal/schedule"
	"github.com/drw/drw/queues/internal/packets"
)

// A Forecast predicts the cost of a whole study. It is a guide, not a bound.
type Forecast struct {
	Rounds, Moves float64

	// Seconds comes from a short trial on the graph. It is 0 if the study should take only a moment.
	Seconds float64
}

// Forecast predicts what [Study.Run] will cost.
func (s *Study) Forecast(ctx context.Context) (f Forecast, err error) {
	work, runs := 0.0, 0
	for _, p := range s.plans {
		rounds := float64(p.Seeds) * float64(p.length())
		f.Rounds, f.Moves, work, runs = f.Rounds+rounds, f.Moves+rounds*s.meanMoves(p), work+float64(p.Seeds)*s.work(p), runs+p.Seeds
	}
	moment := 1e9
	if s.opts.follows() {
		moment /= 10
	}
	if work < moment {
		return f, nil
	}
	cores := schedule.Cores(s.opts.Workers)
	dearest := slices.MaxFunc(s.plans, func(a, b Plan) int { return cmp.Compare(s.work(a), s.work(b)) })
	speed, err := s.trial(ctx, dearest, max(cores/runs, 1))
	f.Seconds = work / speed / float64(min(cores, runs))
	return f, err
}

// trial returns the work that a throwaway run does in a second. It starts with as many packets
// as move in the plan's average round, or if those are very many, with a part of them.
func (s *Study) trial(ctx context.Context, p Plan, cores int) (float64, error) {
	moves := min(s.meanMoves(p), float64(s.graph.Nodes()+1<<20))
	beta := moves / s.steadyMoves(p.Beta) * min(p.Beta, s.exact.BetaStar)
	n, err := s.start(s.process(beta, 0), cores, nil)
	if err != nil {
		return 0, err
	}
	random := rand.New(rand.NewPCG(0, 0))
	for u, visits := range s.exact.Visits {
		if count := int64(beta*visits/s.opts.Awake + random.Float64()); count > 0 {
			if err := n.Add(u, count); err != nil {
				return 0, err
			}
		}
	}
	const warmUp, enough = 4, 40 * time.Millisecond // the engine first finds its way, and sets that up
	for rounds := int64(warmUp); ; rounds *= 2 {
		began, before := time.Now(), n.Totals()
		err := n.Run(ctx, rounds)
		took, after := time.Since(began), n.Totals()
		if errors.Is(err, packets.ErrFull) { // as the run will be, and soon
			return math.Inf(1), nil
		}
		if err != nil || rounds > warmUp && took > enough {
			return float64(workOfRound*rounds+after.Moves-before.Moves) / took.Seconds(), err
		}
	}
}
