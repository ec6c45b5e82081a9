// Package crew runs the lanes of a round at once and waits for them all. It is the
// round's barrier.
//
// One store starts every lane, because all the workers poll the same word. The lanes end
// up a tree: whoever runs a lane then waits for the few below it, and adds their results
// to its own. So no goroutine loops over all the lanes, and each lane writes only a
// cache line of its own.
//
// The caller runs lane 0. Whoever has finished a lane takes over any below it that has
// not begun, so a worker that is asleep, or waiting for a core, delays nobody.
package crew

import (
	"sync"
	"sync/atomic"

	"golang.org/x/sys/cpu"
)

// A Job is one round's work, in lanes that can run at once.
type Job interface {
	// RunLane does a lane's share, and returns a count of what it did.
	RunLane(lane int) int
}

// A Crew has a goroutine for each lane but the first, from that lane's first round until [Crew.Stop].
type Crew struct {
	seats  []seat
	exited sync.WaitGroup

	_    cpu.CacheLinePad
	call atomic.Uint64 // the latest
	job  Job           // only whoever has claimed a lane may read it
	_    cpu.CacheLinePad
}

// A call names a round and how many lanes it has. Later calls are greater. One with
// no lanes dismisses the workers.
type call uint64

const laneBits = 16

func (c call) lanes() int          { return int(c % (1 << laneBits)) }
func (c call) next(lanes int) call { return (c>>laneBits+1)<<laneBits + call(lanes) }

// A seat is the state of one lane.
type seat struct {
	// Whoever runs the lane writes these in every round.
	claimed, finished atomic.Uint64 // the last call for which that was so
	sum               int           // of this lane and all below it
	_                 cpu.CacheLinePad

	// These change only when a goroutine starts, parks or ends.
	called, done bell // for the lane's worker, and for whoever awaits the lane
	manned       bool
	_            cpu.CacheLinePad
}

// fanOut is how many lanes lie directly below each, so that 64 lanes take three levels.
const fanOut = 4

// New returns a crew for up to the given number of lanes.
func New(size int) *Crew {
	c := &Crew{seats: make([]seat, min(size, 1<<laneBits-1))}
	for i := range c.seats {
		c.seats[i].called.wake, c.seats[i].done.wake = make(chan struct{}, 1), make(chan struct{}, 1)
	}
	return c
}

// Size returns the most lanes that a round can have.
func (c *Crew) Size() int { return len(c.seats) }

// Run runs a job's lanes, and returns the sum of their counts.
func (c *Crew) Run(job Job, lanes int) int {
	if lanes == 1 {
		return job.RunLane(0)
	}
	c.job = job
	return c.work(0, c.announce(lanes))
}

func (c *Crew) announce(lanes int) call {
	next := call(c.call.Load()).next(lanes)
	c.call.Store(uint64(next))
	return next
}

// below returns the range of lanes directly below one.
func below(lane, lanes int) (from, to int) {
	return fanOut*lane + 1, min(fanOut*(lane+1)+1, lanes)
}

// work runs a lane that has been claimed, sees to those below it, and returns their sum.
func (c *Crew) work(lane int, now call) int {
	from, to := below(lane, now.lanes())
	for i := from; i < to; i++ {
		if s := &c.seats[i]; s.manned {
			s.called.ring()
		} else {
			s.manned = true
			c.exited.Go(func() { c.serve(i) })
		}
	}
	sum := c.job.RunLane(lane)
	for i := from; i < to; i++ {
		c.claim(i, now)
	}
	for i := from; i < to; i++ {
		s := &c.seats[i]
		s.done.await(func() bool { return call(s.finished.Load()) == now })
		sum += s.sum
	}
	return sum
}

// claim runs a lane unless someone else has begun it.
func (c *Crew) claim(lane int, now call) {
	s := &c.seats[lane]
	if last := s.claimed.Load(); call(last) < now && s.claimed.CompareAndSwap(last, uint64(now)) {
		s.sum = c.work(lane, now)
		s.finished.Store(uint64(now))
		s.done.ring()
	}
}

// serve is the life of a lane's worker.
func (c *Crew) serve(lane int) {
	s := &c.seats[lane]
	for seen := call(0); ; {
		var now call
		s.called.await(func() bool {
			now = call(c.call.Load())
			return now != seen && (lane < now.lanes() || now.lanes() == 0)
		})
		seen = now
		if now.lanes() == 0 {
			c.dismissBelow(lane)
			return
		}
		c.claim(lane, now)
	}
}

func (c *Crew) dismissBelow(lane int) {
	from, to := below(lane, len(c.seats))
	for i := from; i < to; i++ {
		c.seats[i].manned = false
		c.seats[i].called.ring()
	}
}

// Stop ends the goroutines. The next Run starts new ones.
func (c *Crew) Stop() {
	if len(c.seats) > 1 && c.seats[1].manned {
		c.announce(0)
		c.dismissBelow(0)
		c.exited.Wait()
	}
}
