package queues

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// An Interval is a mean over the seeds and its 95% confidence interval. The mean
// is NaN if the measure does not exist, and the ends are NaN if only one seed has it.
//
// It is by Student's t. A share or a rate that rests on few events, or none, has at least Garwood's interval for their count.
type Interval struct{ Mean, Low, High float64 }

var noInterval = Interval{math.NaN(), math.NaN(), math.NaN()}

// interval returns the mean of a measure over the seeds that have it, at the given confidence.
func (p *pool) interval(confidence float64, of func(*outcome) float64) Interval {
	var values []float64
	for i := range p.Outcomes {
		if o := &p.Outcomes[i]; o.Measures != nil && !math.IsNaN(of(o)) {
			values = append(values, of(o))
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

// intervals returns those of the measures by Student's t. One that is not among the measured has none.
func (p *pool) intervals(measured []string) (intervals Measures[Interval]) {
	for _, m := range AllMeasures() {
		i := noInterval
		if slices.Contains(measured, m.Name) {
			i = p.interval(0.95, func(o *outcome) float64 { return *fieldOf(o.Measures, m) })
		}
		*fieldOf(&intervals, m) = i.within(m.least, m.most)
	}
	return intervals
}

func (i Interval) within(least, most float64) Interval {
	return Interval{i.Mean, max(i.Low, least), min(i.High, most)}
}

// fewEvents is the count from which the seeds' own scatter is believed.
const fewEvents = 100

// forCount widens the interval of events/exposure, if the events are few. They come in bunches of the given size.
func (i Interval) forCount(events, exposure, bunch float64) Interval {
	const tail = 0.025
	bunches := events / bunch
	if !(bunches < fewEvents) {
		return i
	}
	low := 0.0
	if bunches > 0 {
		low = mathext.GammaIncRegInv(bunches, tail)
	}
	high := mathext.GammaIncRegInv(bunches+1, 1-tail)
	return Interval{i.Mean, min(i.Low, low*bunch/exposure), max(i.High, high*bunch/exposure)}
}

// forShare is forCount for a share of some packets, which may be near 0 or near 1.
func (i Interval) forShare(packets, of int64, bunch float64) Interval {
	rest := func(i Interval) Interval { return Interval{1 - i.Mean, 1 - i.High, 1 - i.Low} }
	ofRest := rest(rest(i).forCount(float64(of-packets), float64(of), bunch))
	if float64(of-packets) < fewEvents*bunch {
		i.Low, i.High = ofRest.Low, ofRest.High
	}
	return i.forCount(float64(packets), float64(of), bunch).within(0, 1)
}

// allowForFewEvents widens the intervals of a rate that are of counts. A share that must be 0 or 1 stays so.
func (s *Study) allowForFewEvents(r *Rate, t *tally) {
	r.Throughput = r.Throughput.forCount(float64(t.Delivered), float64(t.Rounds), 1)
	if s.opts.follows() {
		r.Queued = r.Queued.forCount(t.sampled(), float64(t.Samples), 1)
	}
	bunch := s.bunchOfDrops(r.Load)
	if s.loses() {
		r.Lost = r.Lost.forShare(t.Lost, t.left(), 1)
	}
	if s.opts.Buffer > 0 {
		r.Dropped = r.Dropped.forShare(t.Dropped, t.left(), bunch)
	}
	if s.loses() || s.opts.Buffer > 0 {
		r.Delivered = r.Delivered.forShare(t.Delivered, t.left(), bunch)
	}
}

// allowForRareJourneys raises the intervals of means that a few long journeys would move, if the runs cannot have seen many.
// The variance of a packet's sends is known, and a journey as long as the longest adds twice its square to that.
func (s *Study) allowForRareJourneys(r *Rate, t *tally) {
	const deviations = 2
	packets, variance := float64(t.left()), s.scatter*s.exact.Sends*s.exact.Sends
	if s.opts.Rule != nil || !r.Stable || packets == 0 || packets*variance/(2*s.longest*s.longest) >= fewEvents {
		return
	}
	sends := deviations * math.Sqrt(variance/packets)
	r.Hops.High = max(r.Hops.High, r.Hops.Mean+sends)
	r.Delay.High = max(r.Delay.High, r.Delay.Mean+sends/s.opts.Awake)
	r.Queued.High = max(r.Queued.High, r.Queued.Mean+r.Beta*sends/s.opts.Awake)
}

// bunchOfDrops returns how many drops weigh as one event. A queue that is full tends to fill again, so
// its drops come in a geometric run with about the load as its ratio, whose variance is this many times its mean.
func (s *Study) bunchOfDrops(load float64) float64 {
	if s.opts.Buffer == 0 {
		return 1
	}
	return min((1+load)/max(1-load, 0), float64(s.opts.Buffer))
}

// shares returns the interval of each sink's share of the packets that left the network.
func (s *Study) shares(r *Rate, p *pool) []Interval {
	if len(s.sinks) == 1 {
		return []Interval{r.Delivered}
	}
	shares := make([]Interval, len(s.sinks))
	for i, absorbed := range atLeast(p.Tally.Absorbed, len(shares)) {
		shares[i] = p.interval(0.95, func(o *outcome) float64 { return o.Shares[i] }).forShare(absorbed, p.Tally.left(), 1)
	}
	return shares
}
