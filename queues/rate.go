package queues

import (
	"math"
	"slices"
)

// A Rate is what the runs at one rate measured after their burn-in.
type Rate struct {
	// The Plan's Seeds are the runs that were measured, which in a study that was stopped may be fewer than planned.
	Plan

	// Complete reports whether every run reached its last round.
	Complete bool

	// NeedsBurnIn is 0, unless the rate is stable and its runs had not settled, so that the
	// measures are too low. Then it is a burn-in that should be long enough.
	NeedsBurnIn int64

	Measures[Interval]

	// Shares divide Delivered among the sinks, in the order of [Exact.Sinks].
	Shares []Interval

	// These are by node, over all the seeds, or nil if nothing was measured. Eta is the packets sent
	// in a round, over the capacity unless that is unlimited. The other two are of the samples.
	Eta, MeanQueue []float64
	MaxQueue       []int64

	// These are the mean delay of the packets born at each node, and the share of them that was delivered. They are
	// NaN where none has left the network, and nil unless packets are followed. An unstable rate has no delays.
	SourceDelay, SourceDelivered []float64

	// Lengths is the distribution of the sampled queues but the sinks', and Delays that of the
	// delays at a stable rate, if packets are followed.
	Lengths, Delays []Bin

	// History is the packets queued from the first round on, as a mean over the seeds.
	History []Moment

	// Frames show the queues of the first seed from the first round on, if [Options] ask for them.
	Frames []Frame

	// Packets accounts for every packet of every run, burn-in and all.
	Packets struct{ Born, Delivered, Lost, Dropped, Queued int64 }
}

// A Bin says how often a value occurred. A value above 2,047 is rounded down, by less than a thousandth.
type Bin struct{ Value, Count int64 }

// A Moment is the packets queued after so many rounds.
type Moment struct {
	Round  int64
	Queued float64
}

// A Frame is the queue of each node after so many rounds.
type Frame struct {
	Round  int64
	Queues []int32
}

// Settled reports whether the measures are those of a steady state.
func (r *Rate) Settled() bool { return r.Stable && r.Complete && r.NeedsBurnIn == 0 }

func (s *Study) summarise(p *pool, measured []string) Rate {
	r := Rate{Plan: p.Plan, Complete: true, Measures: p.intervals(measured)}
	r.Seeds = 0
	for _, o := range p.Outcomes {
		r.addRun(o)
	}
	if r.Stable = s.stable(p); !r.Stable {
		r.Delay, r.Hops, r.DelayP50, r.DelayP90, r.DelayP99 = noInterval, noInterval, noInterval, noInterval, noInterval
	}
	s.allowForFewEvents(&r, &p.Tally)
	s.allowForRareJourneys(&r, &p.Tally)
	r.Shares = s.shares(&r, p)
	s.addTally(&r, &p.Tally)
	if s.opts.follows() && slices.Contains(measured, bySource) {
		s.addSources(&r, &p.Tally)
	}
	if r.Stable && r.Complete {
		r.NeedsBurnIn = s.burnInNeeded(&r, p)
	}
	return r
}

func (r *Rate) addRun(o outcome) {
	r.Complete = r.Complete && o.Ended
	if o.Measures != nil {
		r.Seeds++
	}
	r.Packets.Born += o.Totals.Born
	r.Packets.Delivered += o.Totals.Delivered
	r.Packets.Lost += o.Totals.Lost
	r.Packets.Dropped += o.Totals.Dropped
	r.Packets.Queued += o.Totals.Held()
}

// addTally fills in what is by node, by length or by round.
func (s *Study) addTally(r *Rate, t *tally) {
	capacity := float64(s.opts.Capacity)
	if math.IsInf(s.service(), 1) {
		capacity = 1
	}
	r.Eta = inWhole(&s.part, divided(t.Sends, float64(t.Rounds)*capacity), 0)
	r.MeanQueue = inWhole(&s.part, divided(t.queued(), float64(t.Samples)), 0)
	r.MaxQueue = inWhole(&s.part, t.Longest, 0)
	lengths := slices.Clone(t.Lengths)
	lengths.add(0, t.Samples*int64(s.graph.Nodes()-len(s.sinks))-lengths.total())
	r.Lengths = bins(lengths)
	if r.Stable {
		r.Delays = bins(t.Delays)
	}
	for i, queued := range t.History {
		if i == 0 || r.moment(i) > r.moment(i-1) {
			r.History = append(r.History, Moment{r.moment(i), float64(queued.Total) / float64(queued.Runs)})
		}
	}
	for _, f := range t.Frames {
		r.Frames = append(r.Frames, Frame{f.Round, inWhole(&s.part, f.Queues, 0)})
	}
}

func (s *Study) addSources(r *Rate, t *tally) {
	if t.Sources == nil {
		return
	}
	delays, delivered := make([]float64, len(t.Sources)), make([]float64, len(t.Sources))
	for u, c := range t.Sources {
		delays[u] = float64(c.Delays) / float64(c.Delivered)
		delivered[u] = float64(c.Delivered) / float64(c.Delivered+c.Missed)
	}
	r.SourceDelivered = inWhole(&s.part, delivered, math.NaN())
	if r.Stable {
		r.SourceDelay = inWhole(&s.part, delays, math.NaN())
	}
}

func divided[T int64 | float64](counts []T, by float64) (means []float64) {
	for _, count := range counts {
		means = append(means, float64(count)/by)
	}
	return means
}

func bins(h histogram) (list []Bin) {
	for value, count := range h.all() {
		list = append(list, Bin{value, count})
	}
	return list
}
