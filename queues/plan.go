package queues

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/limits"
)

// A Plan says how one rate is run. Its fields are those of [Options], with the defaults filled in.
type Plan struct {
	Beta float64
	Load float64 // 0 at an unlimited capacity

	// Stable reports whether the queues have a steady state: under load 1, or with buffers.
	// It is known exactly, and is not a finding of the runs.
	Stable bool

	Seeds                       int
	BurnIn, Rounds, SampleEvery int64
}

func (p Plan) length() int64 { return p.BurnIn + p.Rounds }

var defaultLoads = []float64{0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 1.1}

// The defaults are chosen, not derived. Work is counted in moves.
const (
	burnInTimes, measuredTimes = 6, 10 // of the settling time: e⁻⁶ of the start is left
	busiestPlanned             = 0.95  // a higher load is run as long as this, since at 1 no run is long enough

	leastPackets, mostPackets, workOfRun = 1e3, 2e4, 5e6 // a run measures the packets that this work allows
	leastSeeds, mostSeeds, workOfRate    = 4, 16, 2e8    // and a rate likewise has seeds

	leastSamples, mostSamples, readsOfRun = 32, 4096, 1 << 22 // and a run takes the samples that so many reads of a queue allow
)

func (s *Study) plan() error {
	betaStar, loads := s.exact.BetaStar, s.opts.Loads
	if len(loads)+len(s.opts.Betas) == 0 {
		loads = slices.DeleteFunc(slices.Clone(defaultLoads), func(load float64) bool { return load > defaultLoads[0] && s.checkRate(load*betaStar) != nil })
	}
	for _, load := range loads {
		if err := s.checkRate(load * betaStar); err != nil {
			return fmt.Errorf("load %g: %w", load, err)
		}
		s.plans = append(s.plans, s.planRate(load*betaStar, load))
	}
	for _, beta := range s.opts.Betas {
		load := beta / betaStar
		if math.Abs(load-1) < rounding {
			load = 1
		}
		s.plans = append(s.plans, s.planRate(beta, load))
	}
	for _, p := range s.plans {
		if err := limits.Check(fmt.Sprintf("a run at β = %.6g", p.Beta), s.runBytes(p)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Study) planRate(beta, load float64) Plan {
	o := s.opts
	settling := s.settlingTime(min(load, busiestPlanned))
	p := Plan{Beta: beta, Load: load, Stable: load < 1 || o.Buffer > 0}
	packets := clamp(workOfRun*beta/(job.MovesPerRound+s.steadyMoves(beta)), leastPackets, mostPackets)
	p.BurnIn = max(cmp.Or(o.BurnIn, roundUp(burnInTimes*settling)), 0)
	p.Rounds = cmp.Or(o.Rounds, roundUp(max(measuredTimes*settling, packets/min(beta, s.exact.BetaStar), leastPackets)))
	p.Seeds = cmp.Or(o.Seeds, int(clamp(workOfRate/s.work(p), leastSeeds, mostSeeds)))
	samples := clamp(readsOfRun/int64(s.graph.Nodes()), leastSamples, mostSamples)
	p.SampleEvery = min(cmp.Or(o.SampleEvery, (p.Rounds+samples-1)/samples), p.Rounds)
	return p
}

// settlingTime estimates the rounds in which the queues forget their start by a factor of e.
//
// That is the time that one more packet would add to the network's: the longest hitting time,
// stretched by the wait at each hop. A queue that is busy a share ρ of the time holds about
// ρ + ρ²/(2(1−ρ)) packets, and the derivative of that is the stretch.
func (s *Study) settlingTime(load float64) float64 {
	o, visits := s.opts, s.exact.Visits
	longestWait := math.Inf(1)
	if buffer := float64(o.Buffer); buffer > 0 { // a queue wanders over its buffer, or is driven to its end
		longestWait = min(buffer*buffer/2, buffer/max(load-1, 0))
	}
	waits := 0.0
	busiest := floats.Max(visits)
	for _, v := range visits {
		idle := 1 - min(load, 1)*v/busiest
		waits += v * min((1-o.Awake/2)*(1/(idle*idle)-1), longestWait)
	}
	return s.longest / o.Awake * (1 + waits/floats.Sum(visits)/float64(o.Capacity))
}

// steadyMoves returns the moves of a round, once the queues have filled.
func (s *Study) steadyMoves(beta float64) float64 {
	return min(beta, s.exact.BetaStar) * floats.Sum(s.exact.Visits)
}

// meanMoves returns the moves of a run's average round. Only packets that have been born can move.
func (s *Study) meanMoves(p Plan) float64 {
	return min(s.steadyMoves(p.Beta), p.Beta*float64(p.length())/2)
}

func (s *Study) work(p Plan) float64 {
	return float64(p.length()) * (job.MovesPerRound + s.meanMoves(p))
}

// roundUp returns a number of rounds with two significant digits.
func roundUp(rounds float64) int64 {
	rounds = min(rounds, maxRounds)
	unit := math.Pow10(max(int(math.Log10(rounds))-1, 0))
	return int64(math.Ceil(rounds/unit) * unit)
}

func clamp[T int64 | float64](x, least, most T) T { return min(max(x, least), most) }
