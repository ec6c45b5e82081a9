package queues

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Rate is what the runs at one rate measured after their burn-in.
type Rate struct {
	Plan

	// Complete reports whether every run reached its last round.
	Complete bool

	// NeedsBurnIn is 0, unless the rate is stable and its runs had not settled, so that the
	// measures are too low. Then it is a burn-in that should be long enough.
	NeedsBurnIn int64

	Measures[Interval]

	// These are by node, over all the seeds, or nil if nothing was measured. Eta is the packets sent
	// in a round, over the capacity unless that is unlimited. The other two are of the samples.
	Eta, MeanQueue []float64
	MaxQueue       []int64

	// Lengths is the distribution of the sampled queues but the sink's, and Delays that of the
	// delays at a stable rate, if packets are followed.
	Lengths, Delays []Bin

	// History is the packets queued from the first round on, as a mean over the seeds.
	History []Moment

	// Frames show the queues of the first seed from the first round on, if [Options] ask for them.
	Frames []Frame

	// Packets accounts for every packet of every run, burn-in and all.
	Packets struct{ Born, Delivered, Lost, Dropped, Queued int64 }
}

// An Interval is a mean over the seeds and its 95% confidence interval, by Student's t. The mean
// is NaN if the measure does not exist, and the ends are NaN if only one seed has it.
type Interval struct{ Mean, Low, High float64 }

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

func (s *Study) summarise(p *pool, measured []string) Rate {
	r := Rate{Plan: p.Plan, Complete: true, Measures: p.intervals(measured)}
	for _, o := range p.Outcomes {
		r.Complete = r.Complete && o.Ended && !o.Full
		r.Packets.Born += o.Totals.Born
		r.Packets.Delivered += o.Totals.Delivered
		r.Packets.Lost += o.Totals.Lost
		r.Packets.Dropped += o.Totals.Dropped
		r.Packets.Queued += o.Totals.Held()
	}
	if r.Stable && r.Complete {
		r.NeedsBurnIn = s.burnInNeeded(&r, p)
	}

	t := &p.Tally
	capacity := float64(s.opts.Capacity)
	if math.IsInf(s.service(), 1) {
		capacity = 1
	}
	r.Eta = inWhole(s, divided(t.Sends, float64(t.Rounds)*capacity))
	r.MeanQueue = inWhole(s, divided(t.queued(), float64(t.Samples)))
	r.MaxQueue = inWhole(s, t.Longest)
	t.Lengths.add(0, t.Samples*int64(s.graph.Nodes()-1)-t.Lengths.total())
	r.Lengths = bins(t.Lengths)
	if r.Stable {
		r.Delays = bins(t.Delays)
	}
	for i, queued := range t.History {
		if i == 0 || r.moment(i) > r.moment(i-1) {
			r.History = append(r.History, Moment{r.moment(i), float64(queued.Total) / float64(queued.Runs)})
		}
	}
	for _, f := range t.Frames {
		r.Frames = append(r.Frames, Frame{f.Round, inWhole(s, f.Queues)})
	}
	return r
}

// intervals returns those of the measures. One that is not among the measured has none.
func (p *pool) intervals(measured []string) (intervals Measures[Interval]) {
	for _, m := range AllMeasures() {
		i := Interval{math.NaN(), math.NaN(), math.NaN()}
		if slices.Contains(measured, m.Name) {
			i = p.interval(0.95, func(run *Measures[float64]) float64 { return *fieldOf(run, m) })
		}
		*fieldOf(&intervals, m) = Interval{i.Mean, max(i.Low, m.least), min(i.High, m.most)}
	}
	return intervals
}

// interval returns the mean of a measure over the seeds that have it, at the given confidence.
func (p *pool) interval(confidence float64, of func(*Measures[float64]) float64) Interval {
	var values []float64
	for _, o := range p.Outcomes {
		if o.Measures != nil && !math.IsNaN(of(o.Measures)) {
			values = append(values, of(o.Measures))
		}
	}
	seeds := float64(len(values))
	half := math.NaN()
	mean, deviation := stat.MeanStdDev(values, nil)
	if seeds > 1 {
		half = distuv.StudentsT{Sigma: 1, Nu: seeds - 1}.Quantile((1+confidence)/2) * deviation / math.Sqrt(seeds)
	}
	return Interval{mean, mean - half, mean + half}
}

// burnInNeeded returns 0 if a stable rate's runs had settled. They had not if the model of
// the settling time says so, or if the queues were plainly still growing.
func (s *Study) burnInNeeded(r *Rate, p *pool) int64 {
	const tolerated, plain = 0.02, 0.2 // shares of the packets queued
	const few = 10                     // packets, which a settled network may gain by chance
	settling := s.settlingTime(r.Load)
	rounds := float64(r.Rounds)
	missing := math.Exp(-float64(r.BurnIn)/settling) * -math.Expm1(-rounds/settling) * settling / rounds
	growth := p.interval(0.9998, func(m *Measures[float64]) float64 { return m.Growth })
	switch {
	case missing > tolerated:
		return roundUp(burnInTimes * settling)
	case growth.Low > 0 && growth.Mean*rounds > plain*r.Queued.Mean+few:
		return roundUp(max(burnInTimes*settling, 4*float64(r.length())))
	}
	return 0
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
