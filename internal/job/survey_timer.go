package job

import (
	"context"
	"math"
	"time"
)

// These are choices, in moves or in runs. None changes a result.
const (
	briefWork = 5e7 // the most work in a run that is rehearsed
	manyRuns  = 100 // for which one more costs little
	mostTimed = 4

	// What a rehearsed run costs beside its rounds: the referee, the engine's set-up and the estimates.
	setUp, setUpPerNode = 2e4, 300
)

// longestRehearsal is the time after which a run that should have been brief is given up.
const longestRehearsal = 10 * time.Second

// A timer turns work into seconds. Of many brief runs it times whole ones, if they can be
// rehearsed. For the others it times the rounds alone.
type timer struct {
	*Survey
	rehearser Rehearser // nil if no run is to be rehearsed
}

func newTimer(s *Survey, runs int) timer {
	if rehearser, ok := s.runs.(Rehearser); ok && runs >= manyRuns {
		return timer{s, rehearser}
	}
	return timer{Survey: s}
}

// weight returns what a run's time should be in proportion to.
func (t timer) weight(it *Item) float64 {
	if t.rehearser != nil {
		return it.cost.Work() + setUp + setUpPerNode*float64(it.Nodes)
	}
	return it.cost.Work()
}

// seconds returns how long the runs will take, given a sample in order of weight. It cuts the whole
// weight into equal parts and times the run in the middle of each, so one that is most of the work is sure to be timed.
func (t timer) seconds(ctx context.Context, sample []*Item) (seconds float64, err error) {
	var total, runs float64
	for _, it := range sample {
		total += it.stands * t.weight(it)
		runs += it.stands
	}
	if total < t.moment {
		return 0, nil
	}
	if !(total <= math.MaxFloat64) {
		return total, nil
	}
	parts := min(max(math.Floor(runs/manyRuns), 1), mostTimed)
	var middle *Item
	var passed, pace float64
	next := 0
	for part := 0.5; part < parts; part++ {
		for ; next < len(sample) && passed < total*part/parts; next++ {
			middle = sample[next]
			passed += middle.stands * t.weight(middle)
		}
		if pace, err = t.pace(ctx, middle); err != nil {
			return 0, err
		}
		seconds += total / parts * pace * float64(middle.Cores) / float64(t.cores)
	}
	return max(seconds, t.weight(sample[len(sample)-1])*pace), nil // no run is shared out further
}

// pace returns a run's seconds for each unit of weight. It times the run unless one much like it has been timed.
func (t timer) pace(ctx context.Context, it *Item) (_ float64, err error) {
	near := func(a, b float64) bool { return a <= 2*b && b <= 2*a }
	for _, other := range t.timed {
		if other.cost.Kind == it.cost.Kind && near(t.weight(other), t.weight(it)) && near(float64(other.Nodes), float64(it.Nodes)) {
			return other.seconds / t.weight(other), nil
		}
	}
	if it.seconds, err = t.time(ctx, it); err != nil {
		return 0, err
	}
	t.timed = append(t.timed, it)
	return it.seconds / t.weight(it), nil
}

// time returns the seconds of one run.
func (t timer) time(ctx context.Context, it *Item) (float64, error) {
	if t.rehearser == nil || it.cost.Work() > briefWork {
		perSecond, err := t.runs.Trial(ctx, it.Run, it.Cores, it.cost)
		return it.cost.Rounds / perSecond, err
	}
	brief, cancel := context.WithTimeout(ctx, longestRehearsal)
	defer cancel()
	least := time.Duration(math.MaxInt64)
	for try := 0; try < 2 && brief.Err() == nil; try++ { // the first may build what all the runs share
		began := time.Now()
		_ = t.rehearser.Rehearse(brief, it.Run, it.Cores) // what fails here will fail in the run, and be reported there
		least = min(least, time.Since(began))
	}
	return least.Seconds(), ctx.Err()
}
