package queues

import (
	"cmp"
	"slices"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/queues/internal/packets"
)

// A runID names a run by its places in the lists of rates and seeds.
type runID struct{ Rate, Seed int }

// number returns the run's number in a checkpoint.
func (id runID) number() int { return id.Rate*maxSeeds + id.Seed }

// ended is what the runs that have ended leave in a checkpoint. Its fields, and those of the
// types in it, are the format.
type ended struct {
	Pools []*pool // by rate
	// Measured names the measures that there were when the study began. Its early runs lack any later one.
	Measured []string
}

// A pool gathers the runs of one rate that have ended. It holds their plan, so that a study
// goes on as it began even in a release with other defaults.
type pool struct {
	Plan     Plan
	Outcomes []outcome // by seed
	Tally    tally

	Extensions int  // how many shorter plans came before this one
	Grew       bool // whether the queues were still growing in the last of those
}

func newPool(p Plan) *pool { return &pool{Plan: p, Outcomes: make([]outcome, p.Seeds)} }

// bySource stands among the names of the measures for those of each source.
const bySource = "by_source"

// An outcome is how one run ended.
type outcome struct {
	Ended    bool // at its last round
	Totals   packets.Totals
	Measures *Measures[float64] // nil if it has none
	Shares   []float64          // by sink
}

func (e *ended) add(id runID, o outcome, t *tally) {
	p := e.Pools[id.Rate]
	p.Outcomes[id.Seed] = o
	p.Tally.merge(t)
}

// waiting lists the runs that have not ended. Every rate has its first seed before any has its
// second, so that a study that is cut short still has a whole curve.
func (e *ended) waiting() (runs []runID) {
	for rate, p := range e.Pools {
		for seed, o := range p.Outcomes {
			if !o.Ended {
				runs = append(runs, runID{rate, seed})
			}
		}
	}
	slices.SortStableFunc(runs, func(a, b runID) int { return cmp.Compare(a.Seed, b.Seed) })
	return runs
}

// rounds returns those of the runs that have ended, and of all.
func (e *ended) rounds() (done, total float64) {
	for _, p := range e.Pools {
		for _, o := range p.Outcomes {
			total += float64(p.Plan.length())
			if o.Ended {
				done += float64(p.Plan.length())
			}
		}
	}
	return done, total
}

// highest returns the place of the highest rate.
func (e *ended) highest() int {
	return slices.Index(e.Pools, slices.MaxFunc(e.Pools, func(a, b *pool) int { return cmp.Compare(a.Plan.Beta, b.Plan.Beta) }))
}

// fresh returns the state of a study that has not begun.
func (s *Study) fresh() (e ended) {
	for _, p := range s.plans {
		e.Pools = append(e.Pools, newPool(p))
	}
	e.Measured = []string{bySource}
	for _, m := range AllMeasures() {
		e.Measured = append(e.Measured, m.Name)
	}
	return e
}

// open takes the state from the checkpoint, if there is one.
func (s *Study) open() (*job.Store[ended, record], error) {
	return job.Open(s.checkpoint(), s.fresh(), migration)
}

func (s *Study) checkpoint() job.Checkpoint {
	return job.Checkpoint{Path: s.opts.Checkpoint, Every: s.opts.CheckpointEvery, Facts: s.facts, Bytes: s.storedBytes(), Warn: s.opts.Warn}
}

// facts are what must be the same for a study to resume: the options as they were given.
func (s *Study) facts() []job.Fact {
	o := s.opts
	rates := make([]float64, s.graph.Nodes())
	for _, source := range s.sources {
		rates[source.Node] = source.Rate
	}
	return append(laterFacts(o, s.sinks[1:]),
		job.VectorFact("list of loads", o.Loads),
		job.VectorFact("list of rates", o.Betas),
		job.GraphFact(s.graph),
		job.NumberFact("sink", s.sinks[0]),
		job.VectorFact("list of sources", rates),
		job.NumberFact("capacity", o.Capacity),
		job.NumberFact("seed", o.Seed),
		job.NumberFact("number of seeds", o.Seeds),
		job.NumberFact("burn-in", o.BurnIn),
		job.NumberFact("number of rounds", o.Rounds),
		job.NumberFact("sampling", o.SampleEvery),
		job.NumberFact("loss", o.Loss),
		job.NumberFact("chance of being awake", o.Awake),
		job.NumberFact("buffer", o.Buffer),
		job.FlagFact("choice of following packets", o.follows()),
		job.FlagFact("choice of animation", o.Frames),
	)
}

// laterFacts are those that a file of version 1 lacks.
func laterFacts(o Options, moreSinks []int) []job.Fact {
	var sinks []float64
	for _, u := range moreSinks {
		sinks = append(sinks, float64(u))
	}
	return []job.Fact{
		job.VectorFact("list of further sinks", sinks),
		{Name: "routing", Value: string(cmp.Or(o.Routing, engine.Random))},
		{Name: "service", Value: string(cmp.Or(o.Service, Random))},
		{Name: "kind of links", Value: string(cmp.Or(o.Links, "sound"))},
		{Name: "rule", Value: o.ruleName()},
	}
}
