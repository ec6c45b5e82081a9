package queues

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/limits"
)

// A Plan says how one rate is run. Its fields are those of [Options], with the defaults filled in.
type Plan struct {
	Beta float64
	Load float64 // 0 at an unlimited capacity, and under a rule

	// Stable reports whether the queues have a steady state: under load 1, or with buffers.
	// It is known exactly, and is not a finding of the runs, except under a rule: there it is
	// false if the queues kept growing.
	Stable bool

	Seeds                       int
	BurnIn, Rounds, SampleEvery int64
}

// Name returns words for the rate, such as "load 0.5".
func (p Plan) Name() string {
	if p.Load == 0 {
		return fmt.Sprintf("β = %.6g", p.Beta)
	}
	return fmt.Sprintf("load %.10g", p.Load)
}

func (p Plan) length() int64 { return p.BurnIn + p.Rounds }

var defaultLoads = []float64{0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 1.1}

// The defaults are chosen, not derived. Work is counted in moves.
const (
	burnInTimes, measuredTimes = 6, 10 // of the settling time: e⁻⁶ of the start is left
	unstablePlanned            = 0.95  // an unstable rate is run as long as this load
	ruleSettling               = 200   // the settling time for which a rule is first run, at most

	// Above this load a few long excursions of a queue make most of its mean. A run must see many, or its mean is too skewed for Student's t.
	heavyLoad, heavyTimes = 0.95, 40

	leastPackets, mostPackets, workOfRun = 1e3, 2e4, 5e6 // a run measures the packets that this work allows
	leastSeeds, mostSeeds, workOfRate    = 4, 16, 2e8    // and a rate likewise has seeds

	// A few long journeys may make most of the delay. With this many packets for each unit of the scatter, a run's mean is within a fifth.
	packetsPerScatter = 25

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
		if err := s.checkPlan(p); err != nil {
			return err
		}
	}
	return nil
}

// Plans returns how each rate is to be run, unless it proves to need longer.
func (s *Study) Plans() []Plan { return slices.Clone(s.plans) }

// checkPlan returns an error if a rate's runs would not fit the counters or the memory.
func (s *Study) checkPlan(p Plan) error {
	if births := p.Beta * float64(p.length()) * float64(p.Seeds); births > maxBirths {
		return fmt.Errorf("at β = %.6g the runs would inject %.2g packets, and a study counts at most %g: ask for fewer rounds or seeds", p.Beta, births, maxBirths)
	}
	return limits.Check(fmt.Sprintf("a run at β = %.6g", p.Beta), s.runBytes(p))
}

func (s *Study) planRate(beta, load float64) Plan {
	o := s.opts
	p := Plan{Beta: beta, Load: load, Stable: load < 1 || o.Buffer > 0}
	if !p.Stable {
		load = unstablePlanned
	}
	throughput, settling := min(beta, s.exact.BetaStar), s.settlingTime(load)
	if o.Rule != nil {
		p.Load, p.Stable = 0, true
		load, throughput, settling = 0, beta, min(s.walksSettlingTime(beta), ruleSettling)
	}
	packets := clamp(workOfRun*beta/(job.MovesPerRound+s.steadyMoves(beta)), leastPackets, mostPackets)
	if o.Rule == nil {
		packets = max(packets, packetsPerScatter*s.scatter)
	}
	times := float64(measuredTimes)
	if load > heavyLoad && o.Buffer == 0 {
		times = heavyTimes
	}
	p.BurnIn = max(cmp.Or(o.BurnIn, roundUp(burnInTimes*settling)), 0)
	p.Rounds = cmp.Or(o.Rounds, roundUp(max(times*settling, packets/throughput, leastPackets)))
	p.Seeds = cmp.Or(o.Seeds, int(clamp(workOfRate/s.work(p), leastSeeds, mostSeeds)))
	p.SampleEvery = s.sampleEvery(p.Rounds)
	return p
}

func (s *Study) sampleEvery(rounds int64) int64 {
	samples := clamp(readsOfRun/int64(s.graph.Nodes()), leastSamples, mostSamples)
	return min(cmp.Or(s.opts.SampleEvery, (rounds+samples-1)/samples), rounds)
}

// steadyMoves returns the moves of a round, once the queues have filled.
func (s *Study) steadyMoves(beta float64) float64 {
	return min(beta, s.exact.BetaStar) * s.exact.Sends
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
