package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/floats"
)

// A Forecast predicts the cost of a run. It is a guide, not a bound.
type Forecast struct {
	Beta   float64 // the rate that the search should accept
	Rounds float64 // to simulate, over all levels and systems
	Moves  float64

	// These come from a short run of the engine on the graph, with its queues as
	// full as they will be. They are 0 if the whole run should take only a moment.
	NodeRoundsPerSec float64
	Seconds          float64
}

// Forecast predicts what [Paper] or [Signed] would cost on the plan's system. If
// that takes several runs of the engine, they are taken to cost as much as the
// first on the largest component.
func (p *Plan) Forecast(ctx context.Context, process Process) (Forecast, error) {
	if process != Paper && process != Signed {
		return Forecast{}, errors.New("only the paper and signed processes have a forecast")
	}
	var typical *system
	nodes := 0.0
	for _, sys := range p.systems(process) {
		nodes += float64(len(sys.part.nodes))
		if typical == nil || len(sys.part.nodes) > len(typical.part.nodes) {
			typical = sys
		}
	}
	if typical == nil {
		return Forecast{}, nil
	}
	cost, err := typical.predict(ctx)
	if err != nil {
		return Forecast{}, err
	}
	runs := nodes / float64(len(typical.part.nodes))
	f := Forecast{Beta: cost.beta, Rounds: runs * cost.rounds, Moves: runs * cost.moves}
	if f.Moves+10*f.Rounds < 5e8 {
		return f, nil
	}
	perSecond, err := typical.measureRounds(ctx, cost.beta)
	f.NodeRoundsPerSec, f.Seconds = perSecond*float64(len(typical.part.nodes)), f.Rounds/perSecond
	return f, err
}

// A prediction is the cost of one system.
type prediction struct {
	beta          float64
	level         float64 // the rounds at that rate
	rounds, moves float64 // at all rates
}

// predict works out a system's cost from the referee's solution and time scales.
func (s *system) predict(ctx context.Context) (prediction, error) {
	if err := s.learnTruth(ctx); err != nil {
		return prediction{}, err
	}
	loads := s.loads()
	peak := floats.Norm(loads, math.Inf(1))
	p := prediction{beta: s.firstBeta(), level: float64(s.opts.Rounds), rounds: float64(s.opts.Rounds)}
	if !s.opts.raw() {
		if err := s.learnTimes(ctx); err != nil {
			return prediction{}, err
		}
		levels := 1.0
		for ; p.beta*peak >= s.opts.threshold(); levels++ {
			p.beta /= 2
		}
		p.level, p.rounds = s.predictRounds(p.beta, levels, loads)
	}
	p.moves = p.rounds * min(p.beta, 1/peak) * floats.Norm(loads, 1)
	return p, nil
}

// predictRounds returns the rounds at the accepted rate, and at all rates.
func (s *system) predictRounds(beta, levels float64, loads []float64) (level, all float64) {
	if s.opts.Stop == StopTheorem {
		burnIn, window := s.theoremRounds()
		return burnIn + window, levels * (burnIn + window)
	}
	level = s.leastRounds(beta, beta*floats.Norm(loads, math.Inf(1)))
	if !s.resistance {
		level = max(level, 2*s.packetsNeeded(beta, loads)/beta)
	}
	if s.opts.Stop == StopOracle {
		level /= 2
	}
	const overshoot, dropped = 1.1, 1.15 // to the next assessment, and for the levels before
	return overshoot * level, overshoot * dropped * level
}

// packetsNeeded returns how many packets a window needs for its noise to be within ε.
//
// A walker's visits to u give its potential a variance of 2·|η/(βd)|·R/packets,
// where R is the resistance from u to the sink. The potential plus 1/d stands in
// for R.
func (s *system) packetsNeeded(beta float64, loads []float64) float64 {
	total, worst, guaranteed := 0.0, 0.0, 1.0
	for u, x := range s.truth {
		d := s.degree(u)
		variance := 2 * math.Abs(loads[u]) / d * (math.Abs(x) + 1/d)
		total += variance
		if s.ground != centred && beta*x*d > s.opts.Kappa {
			worst, guaranteed = max(worst, variance/(x*x)), guaranteed+1
		}
	}
	norm := floats.Norm(s.truth, 2)
	deviations := 2 + math.Sqrt(math.Log(guaranteed))
	return max(2*total/(norm*norm), deviations*deviations*worst) / (s.opts.Eps * s.opts.Eps)
}

// measureRounds returns the rounds per second of a throwaway run that starts
// with as many busy nodes as the referee predicts.
func (s *system) measureRounds(ctx context.Context, beta float64) (float64, error) {
	e, err := s.part.newEngine(s.opts)
	if err != nil {
		return 0, err
	}
	if err := e.Start(s.process(beta, 0)); err != nil {
		return 0, err
	}
	loads, random := s.loads(), rand.New(rand.NewPCG(0, 0))
	beta = min(beta, 1/floats.Norm(loads, math.Inf(1)))
	for u, load := range loads {
		// A queue that is busy a share η of the time holds about η + η²/2(1-η).
		eta := min(beta*math.Abs(load), 0.9)
		if packets := int64(eta + eta*eta/(2*(1-eta)) + random.Float64()); packets > 0 && (s.signed || load > 0) {
			if err := e.Add(u, packets*int64(math.Copysign(1, load))); err != nil {
				return 0, err
			}
		}
	}
	for rounds := int64(4); ; rounds *= 2 {
		began := time.Now()
		if err := e.Run(ctx, rounds); err != nil {
			return 0, err
		}
		if took := time.Since(began); took > 100*time.Millisecond {
			return float64(rounds) / took.Seconds(), nil
		}
	}
}
