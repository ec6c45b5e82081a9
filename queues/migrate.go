package queues

import (
	"encoding/gob"
	"math"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/queues/internal/packets"
)

// v1Measures are those of a study's checkpoint of format version 1.
var v1Measures = []string{
	"throughput", "queued", "delay", "growth", "potential_error", "delivered", "lost", "dropped", "hops", "delay_p50", "delay_p90", "delay_p99",
}

var migration = job.Migration[ended, record]{Implied: laterFacts(Options{}, nil), Read: readV1}

// A v1Pool is a [pool] of such a checkpoint.
type v1Pool struct {
	Plan     Plan
	Outcomes []struct {
		Ended, Full bool
		Totals      packets.Totals
		Measures    *Measures[float64]
	}
	Tally tally
}

// readV1 reads such a checkpoint.
func readV1(decoder *gob.Decoder) (state ended, underWay map[int]*record, err error) {
	var old struct {
		Pools     []*v1Pool
		Snapshots map[runID][]byte
	}
	if err := decoder.Decode(&old); err != nil {
		return ended{}, nil, err
	}
	underWay = map[int]*record{}
	for id, data := range old.Snapshots {
		if underWay[id.number()], err = job.DecodeSnapshot[record](data); err != nil {
			return ended{}, nil, err
		}
	}
	state.Measured = v1Measures
	for _, p := range old.Pools {
		state.Pools = append(state.Pools, p.migrated())
	}
	return state, underWay, nil
}

// migrated works out the counts that the tally lacks from each run's measures. A run that had met the limit
// on memory was counted in the tally and its packets thrown away, so its rate's ended runs begin again.
func (old *v1Pool) migrated() *pool {
	p := newPool(old.Plan)
	p.Tally = old.Tally
	for seed, o := range old.Outcomes {
		if o.Full {
			return newPool(old.Plan)
		}
		p.Outcomes[seed] = outcome{Ended: o.Ended, Totals: o.Totals, Measures: o.Measures}
		if o.Measures == nil {
			continue
		}
		m, rounds := o.Measures, float64(old.Plan.Rounds)
		left := m.Throughput * rounds / m.Delivered
		if m.Throughput == 0 { // which leaves only the whole run's counts to go by
			left = float64(o.Totals.Lost+o.Totals.Dropped) * rounds / float64(old.Plan.length())
		}
		if !math.IsNaN(m.Delivered) {
			p.Tally.Delivered += int64(math.Round(m.Delivered * left))
			p.Tally.Lost += int64(math.Round(m.Lost * left))
			p.Tally.Dropped += int64(math.Round(m.Dropped * left))
		}
	}
	return p
}
