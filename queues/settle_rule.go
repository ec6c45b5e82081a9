package queues

import "math"

// Nothing is known of a rule but its runs. They begin short, and are made longer until they have settled or proved unstable.

// walksSettlingTime is what the random walk would take at a rate, or at load 0.9 if that is less.
func (s *Study) walksSettlingTime(beta float64) float64 {
	return s.settlingTime(min(beta/s.exact.BetaStar, 0.9))
}

// walksBurnIn is how long a rule's queues are given to fill, before their growth counts against it.
func (s *Study) walksBurnIn(beta float64) float64 {
	return burnInTimes * max(s.walksSettlingTime(beta), ruleSettling)
}

// seenSettlingTime is the mean delay, and the time in which the slowest queue forgets. That is the wait in it, and if
// it is near its limit and Q packets wait, about 8·Q² of its sends. A queue that has filled its buffer forgets nothing more.
func (s *Study) seenSettlingTime(r *Rate) float64 {
	const full = 0.9
	capacity, limited := float64(s.opts.Capacity), !math.IsInf(s.service(), 1)
	delay, slowest := 0.0, 0.0
	for u, queue := range r.MeanQueue {
		if s.opts.Buffer > 0 && queue >= full*float64(s.opts.Buffer) {
			continue
		}
		sends, crowding := r.Eta[u], 0.0
		if limited {
			sends *= capacity
			crowding = 8 * math.Pow(max(queue-sends, 0), 2)
		}
		sends += 1 / float64(r.Rounds) / float64(r.Seeds) // so that a queue which never sends has a time, and a long one
		delay += queue / r.Beta
		slowest = max(slowest, (queue+crowding)/sends)
	}
	return delay + slowest
}

// keptGrowing reports whether the packets queued rose all through the runs. If they rose steadily, they
// are twice as many in the last half of a run as in the quarter before it.
func (p *pool) keptGrowing() bool {
	const factor, packets = 1.5, 10
	var queued, notes [2]float64
	for i, note := range p.Tally.History {
		if quarters := 4 * float64(p.Plan.moment(i)) / float64(p.Plan.length()); quarters >= 1 {
			part := min(int(quarters)-1, 1)
			queued[part] += float64(note.Total)
			notes[part] += float64(note.Runs)
		}
	}
	return queued[1]/notes[1] > factor*queued[0]/notes[0]+packets
}

// stable reports whether a rate has a steady state. Under a rule it has none if its queues kept
// growing in the longest runs that it may have, or twice in runs that gave them time to fill.
func (s *Study) stable(p *pool) bool {
	if s.opts.Rule == nil || s.opts.Buffer > 0 {
		return p.Plan.Stable
	}
	again := p.Grew && float64(p.Plan.BurnIn) >= s.walksBurnIn(p.Plan.Beta)
	return !(p.keptGrowing() && (again || !s.mayExtend(p)))
}
