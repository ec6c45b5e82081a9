package queues

import (
	"context"
	"fmt"
	"math"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/queues/internal/packets"
)

// A run is one rate with one seed.
type run struct {
	*Study
	Plan
	record
	network network
	rule    Rule    // or nil
	round   int64   // how many are done
	films   bool    // whether it keeps frames
	queues  []int64 // scratch space
}

// A record is what a run has seen so far. It is a stored format.
type record struct {
	Tally           tally
	Start           packets.Totals // at the end of the burn-in
	SentAtStart     []int64        // likewise, and nil before
	AbsorbedAtStart []int64        // likewise
	Delays, Hops    int64          // summed over the packets delivered since
	Network, Rule   []byte         // only in a snapshot
}

// A run notes the packets queued at so many moments, and may keep so many frames.
const moments, frames = 128, 32

// newRun returns a run that has not begun.
func (s *Study) newRun(p Plan, seed int, films bool, cores int) (_ *run, err error) {
	r := &run{Study: s, Plan: p, films: films, queues: make([]int64, s.graph.Nodes())}
	// The streams depend on the rate itself, so its results are the same in any list of rates.
	// They ignore its last digits, which under a load are the exact solver's rounding.
	ofRate := kernels.NewPCG(s.opts.Seed, uint64(math.Float32bits(float32(p.Beta))))
	ofRun := kernels.NewPCG(ofRate.Uint64(), uint64(seed))
	r.rule = s.newRule()
	r.network, err = s.start(s.process(p.Beta, ofRun.Uint64()), cores, r.rule, r)
	return r, err
}

// resume puts the run in the state that its slot has, if any.
func (r *run) resume(slot *job.Slot[record]) error {
	saved, err := slot.Load()
	if saved == nil {
		return err
	}
	if err := r.network.UnmarshalBinary(saved.Network); err != nil {
		return slot.Refuse(err)
	}
	if rule, ok := r.rule.(savable); ok {
		if err := rule.UnmarshalBinary(saved.Rule); err != nil {
			return slot.Refuse(fmt.Errorf("the rule cannot read its state: %w", err))
		}
	}
	r.record = *saved
	r.Network, r.Rule = nil, nil
	r.round = r.network.Totals().Rounds
	return nil
}

func (r *run) snapshot() (_ *record, err error) {
	saved := r.record
	if rule, ok := r.rule.(savable); ok {
		if saved.Rule, err = rule.MarshalBinary(); err != nil {
			return nil, fmt.Errorf("the rule cannot save its state: %w", err)
		}
	}
	saved.Network, err = r.network.MarshalBinary()
	return &saved, err
}

// advance runs to the end, unless ctx ends or the network is full. It may be called again.
func (r *run) advance(ctx context.Context) (err error) {
	for next := r.observe(); r.round < r.length(); next = r.observe() {
		// The last round in each stretch of SampleEvery is a sample.
		next = min(next, r.BurnIn+(r.Tally.Samples+1)*r.SampleEvery-1)
		if next > r.round {
			err = r.network.Run(ctx, next-r.round)
		} else {
			next = r.round + 1
			err = r.sample(ctx)
		}
		if err != nil {
			r.round = r.network.Totals().Rounds
			return err
		}
		r.round = next
	}
	return nil
}

// observe notes what is due between two rounds, and returns when something is due next.
func (r *run) observe() (next int64) {
	t := &r.Tally
	if r.round == r.BurnIn && r.SentAtStart == nil {
		r.Start, r.SentAtStart, r.AbsorbedAtStart = r.network.Totals(), r.sent(), r.absorbed()
	}
	for len(t.History) <= moments && r.moment(len(t.History)) == r.round {
		t.History = append(t.History, sum{r.network.Totals().Held(), 1})
	}
	for r.films && len(t.Frames) <= frames && r.frame(len(t.Frames)) == r.round {
		queues := make([]int32, r.graph.Nodes())
		for u := range queues {
			queues[u] = int32(min(r.network.Queue(u), math.MaxInt32))
		}
		t.Frames = append(t.Frames, Frame{r.round, queues})
	}
	next = r.moment(len(t.History))
	if r.films {
		next = min(next, r.frame(len(t.Frames)))
	}
	if r.round < r.BurnIn {
		next = min(next, r.BurnIn)
	}
	return next
}

// moment returns the round of the i-th note of the packets queued. They crowd at
// the start, when the queues fill.
func (p Plan) moment(i int) int64 { return p.share(int64(i*i*i), moments*moments*moments) }

// frame returns the round of the i-th frame. They crowd at the start too, but less.
func (p Plan) frame(i int) int64 { return p.share(int64(i*i), frames*frames) }

// share returns a fraction of the run's rounds, without overflow.
func (p Plan) share(parts, of int64) int64 { return p.length()/of*parts + p.length()%of*parts/of }

// sample runs one round and counts its queues.
func (r *run) sample(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := r.network.Step(r.queues); err != nil {
		return err
	}
	r.Tally.sample(r.queues)
	return nil
}

func (r *run) delivered(source int, delay, hops int64) {
	if r.SentAtStart != nil {
		r.Delays += delay
		r.Hops += hops
		r.Tally.Delays.add(delay, 1)
		from := r.departuresOf(source)
		from.Delivered++
		from.Delays += delay
	}
}

func (r *run) missed(source int, packets int64) {
	if r.SentAtStart != nil {
		r.departuresOf(source).Missed += packets
	}
}

func (r *run) departuresOf(source int) *departures {
	if source == Nowhere {
		return new(departures)
	}
	if r.Tally.Sources == nil {
		r.Tally.Sources = make([]departures, r.graph.Nodes())
	}
	return &r.Tally.Sources[source]
}

func (r *run) absorbed() (absorbed []int64) {
	for _, u := range r.sinks {
		absorbed = append(absorbed, r.network.Absorbed(u))
	}
	return absorbed
}

func (r *run) sent() []int64 {
	sent := make([]int64, r.graph.Nodes())
	for u := range sent {
		sent[u] = r.network.Sent(u)
	}
	return sent
}

// outcome checks that no packet is missing, and returns what the run has measured.
func (r *run) outcome(full bool) (outcome, error) {
	o := outcome{Totals: r.network.Totals()}
	queued := int64(0)
	for u := range r.graph.Nodes() {
		queued += r.network.Queue(u)
	}
	if t := o.Totals; queued != t.Held() {
		return o, fmt.Errorf("packets are not conserved: of %d born, %d were delivered, %d lost and %d dropped, and %d are queued",
			t.Born, t.Delivered, t.Lost, t.Dropped, queued)
	}
	// A run that fills the memory may go no further, so even a part of its burn-in is a result.
	if r.round > r.Start.Rounds && (r.SentAtStart != nil || full) {
		o.Measures = r.measure(o.Totals)
		o.Shares = divided(r.Tally.Absorbed, float64(r.Tally.left()))
	}
	return o, nil
}
