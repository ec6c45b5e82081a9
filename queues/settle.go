package queues

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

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

// burnInNeeded returns 0 if a stable rate's runs had settled. They had not if the
// settling time says so, or if the queues were plainly still growing.
func (s *Study) burnInNeeded(r *Rate, p *pool) int64 {
	const tolerated = 0.02 // the share of the packets queued that may be missing
	settling := s.settlingTime(r.Load)
	if s.opts.Rule != nil {
		settling = s.seenSettlingTime(r)
	}
	rounds := float64(r.Rounds)
	missing := math.Exp(-float64(r.BurnIn)/settling) * -math.Expm1(-rounds/settling) * settling / rounds
	switch {
	case settling != 0 && !(missing <= tolerated):
		return roundUp(burnInTimes * settling)
	case p.growing():
		return roundUp(max(burnInTimes*settling, extension*float64(r.length())))
	}
	return 0
}

// growing reports whether the packets queued plainly rose while they were measured.
func (p *pool) growing() bool {
	growth := p.interval(0.9998, func(o *outcome) float64 { return o.Measures.Growth })
	queued := p.interval(0.95, func(o *outcome) float64 { return o.Measures.Queued })
	rise := growth.Mean * float64(p.Plan.Rounds)
	// A settled network gains some packets by chance. With one seed nothing says how many, so
	// the rise must be near that of queues which have grown all along.
	if len(p.Outcomes) == 1 {
		return rise > 0.7*queued.Mean+100
	}
	return growth.Low > 0 && rise > 0.2*queued.Mean+10
}

// A rate that the default burn-in leaves unsettled is run again, this many times as long, at most so many times.
const extension, mostExtensions = 4, 3

func (s *Study) mayExtend(p *pool) bool {
	if s.opts.BurnIn != 0 {
		return false
	}
	if s.opts.Rule != nil { // which began short
		return float64(p.Plan.BurnIn) < math.Pow(extension, mostExtensions-1)*s.walksBurnIn(p.Plan.Beta)
	}
	return p.Extensions < mostExtensions
}

// extended returns a pool of longer runs to take the place of one that had not settled, or nil.
func (s *Study) extended(p *pool, r *Rate) *pool {
	if r.NeedsBurnIn == 0 || !s.mayExtend(p) {
		return nil
	}
	plan := p.Plan
	plan.BurnIn = roundUp(extension * float64(plan.BurnIn))
	if s.opts.Rule == nil {
		plan.BurnIn = max(plan.BurnIn, r.NeedsBurnIn)
	}
	if s.opts.Rounds == 0 {
		plan.Rounds = max(plan.Rounds, roundUp(float64(plan.BurnIn)*measuredTimes/burnInTimes))
	}
	plan.SampleEvery = s.sampleEvery(plan.Rounds)
	if s.checkPlan(plan) != nil {
		return nil
	}
	next := newPool(plan)
	next.Extensions, next.Grew = p.Extensions+1, p.keptGrowing()
	return next
}
