package job

import (
	"cmp"
	"context"
	"slices"
	"time"
)

// Runs are what a survey asks about. Each is known by a number. Calls about different runs may be concurrent.
type Runs interface {
	// Cost predicts a run.
	Cost(ctx context.Context, run, cores int) (Cost, error)
	// Trial returns the rounds per second of a run of that cost, by a [Trial].
	Trial(ctx context.Context, run, cores int, cost Cost) (float64, error)
}

// A Rehearser is [Runs] that, if they are many and brief, spend much of their time outside their rounds.
type Rehearser interface {
	// Rehearse does all that a run will do, and keeps nothing.
	Rehearse(ctx context.Context, run, cores int) error
}

// An Item is one run, or several that are the same.
type Item struct {
	Run, Copies int
	Nodes       int
	Cores       int
	Bytes       float64

	cost    Cost
	stands  float64 // for so many runs, in the total
	seconds float64 // of one, if it has been timed
}

// A Survey builds up the forecast of many runs, in steps. It predicts the work of each one,
// and times a few to turn the work into seconds.
type Survey struct {
	runs   Runs
	cores  int
	moment float64

	items    []*Item
	costed   int // how many of the items, from the first
	timed    []*Item
	budget   time.Duration // of the next step
	planning float64       // the seconds that the latest items took to cost, each
}

// The first step takes about firstStep, and each later one twice as long as the last, up to longestStep.
const firstStep, longestStep = time.Second, 16 * time.Second

// NewSurvey returns an empty survey of runs that share at most the given [Cores]. If all their
// work is under a moment, in moves, they are over too soon to be worth timing.
func NewSurvey(runs Runs, cores int, moment float64) *Survey {
	return &Survey{runs: runs, cores: Cores(cores), moment: moment, budget: firstStep}
}

// Add lists more runs. The largest is costed first, and then they are taken from all over
// the list, so that however few have been costed are a sample of it.
func (s *Survey) Add(items []Item) {
	const stride = 2654435761 // a prime, so that none comes twice
	largest := 0
	for i := range items {
		if items[i].Nodes > items[largest].Nodes {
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
		next := s.items[s.costed:min(s.costed+size, len(s.items))]
		began := time.Now()
		if err := s.cost(ctx, next); err != nil {
			return err
		}
		took := time.Since(began)
		if s.costed > 0 { // the first also build what all the runs share
			s.planning = took.Seconds() / float64(len(next))
		}
		s.costed += len(next)
		if took < firstStep/8 {
			size *= 2
		}
	}
	return nil
}

func (s *Survey) cost(ctx context.Context, items []*Item) error {
	return Run(ctx, s.cores, len(items), func(i int) Task {
		it := items[i]
		return Task{Cores: it.Cores, Bytes: it.Bytes, Do: func(ctx context.Context) (err error) {
			it.cost, err = s.runs.Cost(ctx, it.Run, it.Cores)
			return err
		}}
	})
}

// Total adds up the runs that have been costed, and takes each of the others to be like them.
// It also returns the kind of most of the work.
func (s *Survey) Total(ctx context.Context) (f Forecast, kind string, err error) {
	for i, it := range s.items {
		f.Runs += it.Copies
		if i < s.costed {
			f.Costed += it.Copies
			it.stands = float64(it.Copies)
		}
	}
	if f.Costed == 0 {
		return f, "", nil
	}
	clock := newTimer(s, f.Runs)
	sample := slices.SortedStableFunc(slices.Values(s.items[:s.costed]), func(a, b *Item) int {
		return cmp.Compare(clock.weight(a), clock.weight(b))
	})
	extrapolate(sample, f.Runs-f.Costed)
	nodeRounds := 0.0
	shares := map[string]float64{}
	for _, it := range sample {
		f.Rounds += it.stands * it.cost.Rounds
		f.Moves += it.stands * it.cost.Moves
		f.Beta = it.cost.Beta
		nodeRounds += it.stands * it.cost.Rounds * float64(it.Nodes)
		shares[it.cost.Kind] += it.stands * clock.weight(it)
		if !(shares[it.cost.Kind] < shares[kind]) {
			kind = it.cost.Kind
		}
	}
	f.Seconds, err = clock.seconds(ctx, sample)
	if f.Seconds > 0 {
		f.Seconds += s.planning * float64(len(s.items)-s.costed) // which the others need too, in a forecast or in the run
		f.NodeRoundsPerSec = nodeRounds / f.Seconds
	}
	return f, kind, err
}

// extrapolate lets a sample, in order of weight, stand for so many more runs. The heaviest
// stands only for itself, since it may be the only one of its kind.
func extrapolate(sample []*Item, more int) {
	typical := sample[:max(len(sample)-1, 1)]
	copies := 0
	for _, it := range typical {
		copies += it.Copies
	}
	for _, it := range typical {
		it.stands += float64(more) * float64(it.Copies) / float64(copies)
	}
}
