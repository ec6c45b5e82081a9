package queues

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/queues/internal/packets"
)

// A run is one rate with one seed.
type run struct {
	*Study
	Plan
	record
	network network
	round   int64   // how many are done
	films   bool    // whether it keeps frames
	queues  []int64 // scratch space
}

// A record is what a run has seen so far. It is a stored format.
type record struct {
	Tally        tally
	Start        packets.Totals // at the end of the burn-in
	SentAtStart  []int64        // likewise, and nil before
	Delays, Hops int64          // summed over the packets delivered since
	Network      []byte         // only in a snapshot
}

// A run notes the packets queued at so many moments, and may keep so many frames.
const moments, frames = 128, 32

// heartbeat is the time between a run's reports to the ledger. They change no result.
var heartbeat = 100 * time.Millisecond

// simulate takes a run from where the ledger has it to its end, or to the end of ctx.
func (s *Study) simulate(ctx context.Context, l *ledger, id runID, cores int) error {
	r, err := s.resume(l, id, cores)
	if err != nil {
		return err
	}
	for kept := time.Now(); ; {
		beat, cancel := context.WithTimeout(ctx, heartbeat)
		err := r.advance(beat)
		cancel()
		full := errors.Is(err, packets.ErrFull)
		if err == nil || full {
			return r.report(l.finish, id, full)
		}
		stopped := ctx.Err()
		if l.file != nil && (stopped != nil || time.Since(kept) >= cmp.Or(s.opts.CheckpointEvery, checkpoint.DefaultInterval)) {
			snapshot, err := r.snapshot()
			if err != nil {
				return err
			}
			l.keep(id, snapshot)
			kept = time.Now()
		}
		if stopped != nil {
			return cmp.Or(r.report(l.interrupt, id, false), stopped)
		}
		l.advance(id, r.round)
	}
}

// resume returns a run as the ledger has it, which may be not yet begun.
func (s *Study) resume(l *ledger, id runID, cores int) (_ *run, err error) {
	n := s.graph.Nodes()
	r := &run{Study: s, Plan: l.Pools[id.Rate].Plan, films: s.opts.Frames && id == runID{l.highest(), 0}, queues: make([]int64, n)}
	// The streams depend on the rate itself, so its results are the same in any list of rates.
	// They ignore its last digits, which under a load are the exact solver's rounding.
	ofRate := kernels.NewPCG(s.opts.Seed, uint64(math.Float32bits(float32(r.Beta))))
	ofRun := kernels.NewPCG(ofRate.Uint64(), uint64(id.Seed))
	if r.network, err = s.start(s.process(r.Beta, ofRun.Uint64()), cores, r.delivered); err != nil {
		return nil, err
	}
	if snapshot := l.snapshotOf(id); snapshot != nil {
		if err = gob.NewDecoder(bytes.NewReader(snapshot)).Decode(&r.record); err == nil {
			err = r.network.UnmarshalBinary(r.Network)
		}
		if err != nil {
			return nil, l.refuse(err)
		}
		r.Network, r.round = nil, r.network.Totals().Rounds
	}
	return r, nil
}

func (r *run) snapshot() (_ []byte, err error) {
	stored := r.record
	if stored.Network, err = r.network.MarshalBinary(); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = gob.NewEncoder(&out).Encode(stored)
	return out.Bytes(), err
}

// advance runs to the end, unless ctx ends or the network is full. It may be called again.
func (r *run) advance(ctx context.Context) (err error) {
	for next := r.observe(); r.round < r.length(); next = r.observe() {
		// The last round in each stretch of SampleEvery is a sample.
		sample := r.BurnIn + (r.Tally.Samples+1)*r.SampleEvery - 1
		if next = min(next, sample); next > r.round {
			err = r.network.Run(ctx, next-r.round)
		} else if err = ctx.Err(); err == nil {
			next, err = r.round+1, r.sample()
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
		r.Start, r.SentAtStart = r.network.Totals(), r.sent()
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
	if next = r.moment(len(t.History)); r.films {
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
func (r *run) sample() error {
	if err := r.network.Step(r.queues); err != nil {
		return err
	}
	r.Tally.sample(r.queues)
	return nil
}

func (r *run) delivered(delay, hops int64) {
	if r.SentAtStart != nil {
		r.Delays, r.Hops = r.Delays+delay, r.Hops+hops
		r.Tally.Delays.Add(delay, 1)
	}
}

func (r *run) sent() []int64 {
	sent := make([]int64, r.graph.Nodes())
	for u := range sent {
		sent[u] = r.network.Sent(u)
	}
	return sent
}

// report checks that no packet is missing, and hands over what the run has measured.
func (r *run) report(to func(runID, outcome, *tally), id runID, full bool) error {
	o, queued := outcome{Totals: r.network.Totals(), Full: full}, int64(0)
	for u := range r.graph.Nodes() {
		queued += r.network.Queue(u)
	}
	if t := o.Totals; queued != t.Held() {
		return fmt.Errorf("packets are not conserved: of %d born, %d were delivered, %d lost and %d dropped, and %d are queued",
			t.Born, t.Delivered, t.Lost, t.Dropped, queued)
	}
	// A run that fills the memory will go no further, so even a part of its burn-in is a result.
	if r.round > r.Start.Rounds && (r.SentAtStart != nil || full) {
		o.Measures = r.measure(o.Totals)
	}
	to(id, o, &r.Tally)
	return nil
}
