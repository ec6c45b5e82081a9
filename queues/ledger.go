package queues

import (
	"cmp"
	"slices"
	"sync"

	"github.com/drw/drw/internal/checkpoint"
)

// A runID names a run by its places in the lists of rates and seeds.
type runID struct{ Rate, Seed int }

// stored is the state in a checkpoint: its field names, and those of the types in it, must not change.
type stored struct {
	Pools     []*pool          // by rate
	Snapshots map[runID][]byte // of the runs under way
}

// A pool gathers the runs of one rate that have ended. It holds their plan, so that a study
// goes on as it began even in a release with other defaults.
type pool struct {
	Plan     Plan
	Outcomes []outcome // by seed
	Tally    tally
}

func (p *pool) add(seed int, o outcome, t *tally) {
	p.Outcomes[seed] = o
	p.Tally.merge(t)
}

// A ledger is what the runs of a study share. Its plans may be read at any time.
type ledger struct {
	stored
	file     *checkpoint.File[stored]
	progress func(done, total int64)

	mutex       sync.Mutex
	reached     map[runID]int64 // the rounds of the runs under way
	done, total float64         // the rounds of those that have ended, and of all
	interrupted []func()        // each adds a run that is cut short to its pool
	refused     bool            // whether the file holds what cannot be resumed, and must stay as it is
}

func (s *Study) openLedger() (_ *ledger, err error) {
	l := &ledger{progress: s.opts.Progress, reached: map[runID]int64{}}
	if s.opts.Checkpoint != "" {
		if l.file, err = checkpoint.Open[stored](s.opts.Checkpoint, s.opts.CheckpointEvery, s.facts(), s.opts.Warn); err != nil {
			return nil, err
		}
	}
	found, err := l.file.Load(&l.stored)
	if err != nil {
		return nil, err
	}
	if !found {
		for _, p := range s.plans {
			l.Pools = append(l.Pools, &pool{Plan: p, Outcomes: make([]outcome, p.Seeds)})
		}
	}
	if l.Snapshots == nil {
		l.Snapshots = map[runID][]byte{}
	}
	for _, p := range l.Pools {
		for _, o := range p.Outcomes {
			if l.total += float64(p.Plan.length()); o.Ended {
				l.done += float64(p.Plan.length())
			}
		}
	}
	return l, nil
}

// facts are what must be the same for a study to resume: the options as they were given.
func (s *Study) facts() []checkpoint.Fact {
	o, rates := s.opts, make([]float64, s.graph.Nodes())
	for _, source := range s.sources {
		rates[source.Node] = source.Rate
	}
	return []checkpoint.Fact{
		checkpoint.Vector("list of loads", o.Loads), checkpoint.Vector("list of rates", o.Betas),
		checkpoint.Graph(s.graph), checkpoint.Number("sink", s.sink), checkpoint.Vector("list of sources", rates),
		checkpoint.Number("capacity", o.Capacity), checkpoint.Number("seed", o.Seed), checkpoint.Number("number of seeds", o.Seeds),
		checkpoint.Number("burn-in", o.BurnIn), checkpoint.Number("number of rounds", o.Rounds), checkpoint.Number("sampling", o.SampleEvery),
		checkpoint.Number("loss", o.Loss), checkpoint.Number("chance of being awake", o.Awake), checkpoint.Number("buffer", o.Buffer),
		checkpoint.Flag("choice of following packets", o.follows()), checkpoint.Flag("choice of animation", o.Frames),
	}
}

// waiting lists the runs that have not ended. Every rate has its first seed before any has its
// second, so that a study that is cut short still has a whole curve.
func (l *ledger) waiting() (runs []runID) {
	for rate, p := range l.Pools {
		for seed, o := range p.Outcomes {
			if !o.Ended {
				runs = append(runs, runID{rate, seed})
			}
		}
	}
	slices.SortStableFunc(runs, func(a, b runID) int { return cmp.Compare(a.Seed, b.Seed) })
	return runs
}

// highest returns the place of the highest rate.
func (l *ledger) highest() int {
	return slices.Index(l.Pools, slices.MaxFunc(l.Pools, func(a, b *pool) int { return cmp.Compare(a.Plan.Beta, b.Plan.Beta) }))
}

func (l *ledger) snapshotOf(id runID) []byte {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.Snapshots[id]
}

// keep records the snapshot of a run under way.
func (l *ledger) keep(id runID, snapshot []byte) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.Snapshots[id] = snapshot
	l.saveIfDue()
}

// advance records how many rounds a run has done.
func (l *ledger) advance(id runID, rounds int64) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.reached[id] = rounds
	l.tell()
}

// finish records a run that has ended for good.
func (l *ledger) finish(id runID, o outcome, t *tally) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	o.Ended = true
	l.Pools[id.Rate].add(id.Seed, o, t)
	delete(l.Snapshots, id)
	delete(l.reached, id)
	l.done += float64(l.Pools[id.Rate].Plan.length())
	l.saveIfDue()
	l.tell()
}

// interrupt records a run that is cut short. It counts in the results so far, but stays out of
// the stored pools, since a later call will finish it.
func (l *ledger) interrupt(id runID, o outcome, t *tally) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.interrupted = append(l.interrupted, func() { l.Pools[id.Rate].add(id.Seed, o, t) })
}

// refuse returns the error for a snapshot that cannot be resumed, and ends the saves.
func (l *ledger) refuse(cause error) error {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.refused = true
	return l.file.Refuse(cause)
}

func (l *ledger) saveIfDue() {
	if l.file.Due() {
		l.save()
	}
}

func (l *ledger) save() {
	if !l.refused {
		l.file.Save(&l.stored)
	}
}

func (l *ledger) tell() {
	done := l.done
	for _, rounds := range l.reached {
		done += float64(rounds)
	}
	if l.progress != nil {
		l.progress(int64(min(done, maxRounds)), int64(min(l.total, maxRounds)))
	}
}

// close saves the study, once no run is under way, and completes the pools.
func (l *ledger) close() error {
	l.save()
	for _, add := range l.interrupted {
		add()
	}
	return l.file.Err()
}
