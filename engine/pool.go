package engine

import (
	"sync"
	"sync/atomic"
)

// A pool runs one job on several lanes and waits for them all: the barrier of a round.
//
// The caller works too, and takes over any lane that its worker has not begun.
// So a worker that is asleep, or waiting for a core, delays nobody.
type pool struct {
	job     job
	workers []worker // the first is the caller's, and has no goroutine
	started int      // goroutines running
	exited  sync.WaitGroup
}

// A job is one round's work, in lanes that can run at once.
type job interface{ runLane(lane int) }

type worker struct {
	state atomic.Int32
	bell  bell
	_     [104]byte // a worker spins on state, so it needs cache lines of its own
}

// The states of a worker's lane.
const (
	finished int32 = iota
	posted
	claimed
	dismissed
)

func newPool(workers int) *pool {
	p := &pool{workers: make([]worker, workers)}
	for i := range p.workers {
		p.workers[i].bell.wake = make(chan struct{}, 1)
	}
	return p
}

func (p *pool) size() int { return len(p.workers) }

func (p *pool) run(work job, lanes int) {
	p.job = work
	for ; p.started < lanes-1; p.started++ {
		lane := p.started + 1
		p.workers[lane].state.Store(finished) // and no longer dismissed
		p.exited.Go(func() { p.serve(lane) })
	}
	for lane := 1; lane < lanes; lane++ {
		p.workers[lane].state.Store(posted)
		p.workers[lane].bell.ring()
	}
	p.job.runLane(0)
	for lane := 1; lane < lanes; lane++ {
		p.claim(lane)
	}
	for lane := 1; lane < lanes; lane++ {
		p.workers[0].bell.await(&p.workers[lane].state, 1<<finished)
	}
}

func (p *pool) serve(lane int) {
	w := &p.workers[lane]
	for w.bell.await(&w.state, 1<<posted|1<<dismissed) == posted {
		p.claim(lane)
		p.workers[0].bell.ring()
	}
}

// claim runs a lane unless someone else has begun it.
func (p *pool) claim(lane int) {
	if state := &p.workers[lane].state; state.Load() == posted && state.CompareAndSwap(posted, claimed) {
		p.job.runLane(lane)
		state.Store(finished)
	}
}

// stop ends the goroutines. The next run starts new ones.
func (p *pool) stop() {
	for ; p.started > 0; p.started-- {
		p.workers[p.started].state.Store(dismissed)
		p.workers[p.started].bell.ring()
	}
	p.exited.Wait()
}

// A bell lets one goroutine sleep until a state changes.
type bell struct {
	asleep atomic.Bool
	wake   chan struct{}
}

// spins is about 50 µs of polling: near the cost of sleeping and being woken.
const spins = 1 << 17

// await returns the state once it is in the wanted set.
func (b *bell) await(state *atomic.Int32, wanted uint) int32 {
	for {
		for range spins {
			if s := state.Load(); wanted>>s&1 != 0 {
				return s
			}
		}
		// Either ring sees asleep, or the load below sees the change it rings for.
		b.asleep.Store(true)
		if wanted>>state.Load()&1 == 0 {
			<-b.wake
		}
		b.asleep.Store(false)
	}
}

// ring is called after changing a state that the bell's owner may be waiting on.
func (b *bell) ring() {
	if b.asleep.Load() {
		select {
		case b.wake <- struct{}{}:
		default:
		}
	}
}
