// Package survey adds up the forecast of many runs. It predicts the work of each one
// from the referee's figures, and times a few to turn the work into seconds.
package survey

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/schedule"
	"github.com/drw/drw/solver/internal/system"
)

// Runs are what a survey asks about. Each is known by a number. Calls about different runs may be concurrent.
type Runs interface {
	// Cost predicts a run, and returns the process that it will use.
	Cost(ctx context.Context, run, workers int) (cost system.Cost, process string, err error)
	// Trial returns the rounds per second of a short run of the engine at a rate.
	Trial(ctx context.Context, run, workers int, beta float64) (float64, error)
	// Rehearse does all that a run will do, and keeps nothing.
	Rehearse(ctx context.Context, run, workers int) error
}

// An Item is one run, or several that are the same.
type Item struct {
	Run, Copies int
	Graph       *graph.Graph
	Workers     int
	Bytes       float64

	cost    system.Cost
	process string
	stands  float64 // for so many runs, in the total
	seconds float64 // of one, if it has been timed
}

// A Survey is a forecast that is built up in steps.
type Survey struct {
	runs   Runs
	cores  int
	items  []*Item
	costed int // how many of the items, from the first
	timed  []*Item
	budget time.Duration

	planning float64 // the seconds that the latest items took to cost, each
}

// A Stepper is a [Survey], or something that feeds one.
type Stepper interface {
	Step(context.Context) error
	Total(context.Context) (Total, error)
}

// The first step takes about firstStep, and each later one twice as long as the last, up to longestStep.
const firstStep, longestStep = time.Second, 16 * time.Second

// New returns an empty survey of runs that share at most so many workers.
func New(runs Runs, workers int) *Survey {
	return &Survey{runs: runs, cores: schedule.Cores(workers), budget: firstStep}
}

// Add lists more runs. The largest is costed first, and then they are taken from all over
// the list, so that however few have been costed are a sample of it.
func (s *Survey) Add(items []Item) {
	if len(items) == 0 {
		return
	}
	const stride = 2654435761 // a prime, so that none comes twice
	largest := 0
	for i := range items {
		if items[i].Graph.Nodes() > items[largest].Graph.Nodes() {
			largest = i
		}
	}
	for i := range int64(len(items)) {
		s.items = append(s.items, &items[(int64(largest)+i*stride)%int64(len(items))])
	}
}

// Complete reports whether every run has been costed.
func (s *Survey) Complete() bool { return s.costed == len(s.items) }

// Step costs more of the runs, until they are all done or its time is up.
func (s *Survey) Step(ctx context.Context) error {
	deadline := time.Now().Add(s.budget)
	s.budget = min(2*s.budget, longestStep)
	for size := s.cores; !s.Complete() && time.Now().Before(deadline); {
		next, began := s.items[s.costed:min(s.costed+size, len(s.items))], time.Now()
		err := schedule.Run(ctx, s.cores, len(next), func(i int) schedule.Job {
			it := next[i]
			return schedule.Job{Cores: it.Workers, Bytes: it.Bytes, Run: func(ctx context.Context) (err error) {
				it.cost, it.process, err = s.runs.Cost(ctx, it.Run, it.Workers)
				return err
			}}
		})
		if err != nil {
			return err
		}
		if s.costed > 0 { // the first also build what all the runs share
			s.planning = time.Since(began).Seconds() / float64(len(next))
		}
		if s.costed += len(next); time.Since(began) < firstStep/8 {
			size *= 2
		}
	}
	return nil
}

// A Total is the forecast of all the runs.
type Total struct {
	Process      string  // of most of the work
	Beta         float64 // of the costliest run
	Rounds       float64
	Moves        float64
	NodeRounds   float64
	Seconds      float64 // 0 if all should take only a moment
	Runs, Costed int
}

// Total adds up the runs that have been costed, and takes each of the others to be like them.
func (s *Survey) Total(ctx context.Context) (t Total, err error) {
	for i, it := range s.items {
		if t.Runs += it.Copies; i < s.costed {
			t.Costed, it.stands = t.Costed+it.Copies, float64(it.Copies)
		}
	}
	if t.Costed == 0 {
		return t, nil
	}
	clock := timer{s, t.Runs >= manyRuns}
	sample := slices.SortedStableFunc(slices.Values(s.items[:s.costed]), func(a, b *Item) int { return cmp.Compare(clock.weight(a), clock.weight(b)) })
	extrapolate(sample, t.Runs-t.Costed)
	shares := map[string]float64{}
	for _, it := range sample {
		t.Rounds, t.Moves = t.Rounds+it.stands*it.cost.Rounds, t.Moves+it.stands*it.cost.Moves
		t.Beta, t.NodeRounds = it.cost.Beta, t.NodeRounds+it.stands*it.cost.Rounds*float64(it.Graph.Nodes())
		if shares[it.process] += it.stands * clock.weight(it); !(shares[it.process] < shares[t.Process]) {
			t.Process = it.process
		}
	}
	if t.Seconds, err = clock.seconds(ctx, sample); t.Seconds > 0 {
		t.Seconds += s.planning * float64(len(s.items)-s.costed) // which the others need too, in a forecast or in the run
	}
	return t, err
}

// extrapolate lets a sample, in order of weight, stand for so many more runs. The heaviest
// stands only for itself, since it may be the only one of its kind.
func extrapolate(sample []*Item, more int) {
	typical, copies := sample[:max(len(sample)-1, 1)], 0
	for _, it := range typical {
		copies += it.Copies
	}
	for _, it := range typical {
		it.stands += float64(more) * float64(it.Copies) / float64(copies)
	}
}
