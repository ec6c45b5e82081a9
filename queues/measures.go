package queues

import (
	"math"
	"reflect"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/queues/internal/packets"
)

// Measures are what a study estimates at each rate. One run gives a float64 for each, which is NaN
// if it has none, and a [Rate] has an [Interval] for each, over the seeds.
//
// A field is the whole declaration of its measure. Its tags give its name in reports, its [Topic],
// and the limits of its interval if it has any. The names of the fields are a stored format.
type Measures[T float64 | Interval] struct {
	// Throughput is the packets that reach a sink in a round.
	Throughput T `name:"throughput" topic:"queues" least:"0"`
	// Queued is the packets in all the queues.
	Queued T `name:"queued" topic:"queues" least:"0"`
	// Delay is the mean delay at a stable rate. If packets are followed it is measured on
	// those delivered. Otherwise it is Queued/Throughput, by Little's law.
	Delay T `name:"delay" topic:"queues" least:"0"`
	// Growth is that of Queued, in a round.
	Growth T `name:"growth" topic:"queues"`
	// PotentialError is the relative error, in the 2-norm, of the potentials that one run's
	// sends give. It is against the exact solution with no fault, and with the sinks at 0. A rule has none.
	PotentialError T `name:"potential_error" topic:"queues" least:"0"`

	// These are shares of the packets that left the network: at a sink, on a link, or at a full buffer.
	Delivered T `name:"delivered" topic:"faults" least:"0" most:"1"`
	Lost      T `name:"lost" topic:"faults" least:"0" most:"1"`
	Dropped   T `name:"dropped" topic:"faults" least:"0" most:"1"`

	// These are of the packets delivered at a stable rate, if packets are followed.
	Hops     T `name:"hops" topic:"journeys" least:"0"`
	DelayP50 T `name:"delay_p50" topic:"journeys" least:"0"`
	DelayP90 T `name:"delay_p90" topic:"journeys" least:"0"`
	DelayP99 T `name:"delay_p99" topic:"journeys" least:"0"`
}

// measure completes the run's tally and computes its measures, given the totals at its end.
func (r *run) measure(end packets.Totals) *Measures[float64] {
	t := &r.Tally
	since := func(now, then int64) int64 { return now - then }
	t.Rounds = end.Rounds - r.Start.Rounds
	t.Sends = combine(r.sent(), r.SentAtStart, since)
	t.Absorbed = combine(r.absorbed(), r.AbsorbedAtStart, since)
	t.Delivered = end.Delivered - r.Start.Delivered
	t.Lost = end.Lost - r.Start.Lost
	t.Dropped = end.Dropped - r.Start.Dropped

	rounds, left, followed := float64(t.Rounds), float64(t.left()), float64(t.Delays.total())
	m := &Measures[float64]{
		Throughput:     float64(t.Delivered) / rounds,
		Queued:         r.meanQueued(end.Moves - r.Start.Moves),
		Delay:          float64(r.Delays) / followed,
		Growth:         float64(end.Held()-r.Start.Held()) / rounds,
		PotentialError: r.potentialError(),
		Delivered:      float64(t.Delivered) / left,
		Lost:           float64(t.Lost) / left,
		Dropped:        float64(t.Dropped) / left,
		Hops:           float64(r.Hops) / followed,
		DelayP50:       t.Delays.quantile(0.5),
		DelayP90:       t.Delays.quantile(0.9),
		DelayP99:       t.Delays.quantile(0.99),
	}
	if !r.opts.follows() && t.Delivered > 0 {
		m.Delay = m.Queued / m.Throughput // Little's law
	}
	return m
}

// meanQueued returns the mean of the samples. At a rate so low that they would see few packets,
// the engine's count of moves gives those that are being sent, and the samples only those that wait.
func (r *run) meanQueued(moves int64) float64 {
	t := &r.Tally
	if r.opts.follows() || float64(r.Plan.Rounds/r.SampleEvery)*r.steadyMoves(r.Beta) >= fewEvents {
		return t.sampled() / float64(t.Samples)
	}
	waiting := 0.0
	for length, count := range t.Lengths.all() {
		waiting += float64(max(length-r.opts.Capacity, 0)) * float64(count)
	}
	return float64(moves)/float64(t.Rounds) + waiting/float64(t.Samples)
}

// potentialError compares the paper's estimate, sends/(β·d) a round, with the solution that has no fault.
func (r *run) potentialError() float64 {
	if r.opts.Rule != nil {
		return math.NaN()
	}
	estimate := make([]float64, len(r.potential))
	for u, sends := range r.Tally.Sends {
		if sends > 0 { // which a sink with no edge has not
			estimate[u] = float64(sends) / float64(r.Tally.Rounds) / r.Beta / r.graph.Degree(u)
		}
	}
	return floats.Distance(estimate, r.potential, 2) / floats.Norm(r.potential, 2)
}

// A Topic is a group of measures that are reported together.
type Topic string

// The topics.
const (
	OfQueues   Topic = "queues"
	OfFaults   Topic = "faults"   // which say nothing unless the network has some
	OfJourneys Topic = "journeys" // which exist only if packets are followed
)

// A Measure describes a field of [Measures], for a report that lists them all.
type Measure struct {
	Name  string
	Topic Topic

	field       int
	least, most float64
}

// AllMeasures describes the fields of [Measures], in their order.
func AllMeasures() (all []Measure) {
	for field := range reflect.TypeFor[Measures[float64]]().Fields() {
		limit := func(tag string, none float64) float64 {
			if x, err := strconv.ParseFloat(field.Tag.Get(tag), 64); err == nil {
				return x
			}
			return none
		}
		all = append(all, Measure{
			Name: field.Tag.Get("name"), Topic: Topic(field.Tag.Get("topic")),
			field: field.Index[0], least: limit("least", math.Inf(-1)), most: limit("most", math.Inf(1)),
		})
	}
	return all
}

// Of returns the measure's interval at a rate.
func (m Measure) Of(r *Rate) Interval { return *fieldOf(&r.Measures, m) }

func fieldOf[T float64 | Interval](measures *Measures[T], m Measure) *T {
	return reflect.ValueOf(measures).Elem().Field(m.field).Addr().Interface().(*T)
}
