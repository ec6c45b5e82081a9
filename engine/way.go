package engine

// A Way is a way to run a round. All of them have the same law.
type Way string

// The ways.
const (
	Frontier Way = "frontier" // visits a list of the busy nodes
	Sweep    Way = "sweep"    // visits every queue, and looks up an arc for each sender
	Tables   Way = "tables"   // a sweep whose hops are drawn for 32 rounds at a time
	Planes   Way = "planes"   // moves the packets of a grid, a path or a binary tree 512 nodes at a time
)

// Way returns the way in which e will run its next round.
func (e *Engine) Way() Way { return e.way.name() }

// A way runs rounds. Between enter and leave the queues and send counts are its
// own, in whatever form suits it. At other times they are in the engine's region.
type way interface {
	name() Way

	// begin sets the way up for a new run, and save and restore carry its random
	// streams. They are called on every way, running or not.
	begin(p Process)
	save(s *snapshot)
	restore(s *snapshot)

	enter()
	leave()

	// round adds the fresh packets, which it may reorder, and runs the round with
	// the given number. It returns how many packets moved.
	round(fresh *packets, number int64) (moves int)
	add(slot uint32, packets int64)

	// settle finishes what a round leaves for the start of the next, so that queue
	// is right and the sinks have counted what they absorbed. Additions
	// commute, so doing that early changes nothing.
	settle()
	queue(slot uint32) int64
	sent(slot uint32) int64
}

// A rung is a way and the load at which it pays. An engine's ladder starts with
// the frontier, and each rung suits more busy nodes than the one below.
type rung struct {
	way
	above int // climb to it after a round of more moves than this
	below int // and down after one of fewer; the gap keeps a run from going back and forth
}

// The moves in a round from which the frontier is no longer the fastest way. The factors are
// fitted, and checked by `drwbench speed -occupancy`. On a large graph the frontier misses the cache, and loses sooner.
func planesPayFrom(slots int) int { return 32 + slots/512 }
func sweepPaysFrom(slots int) int { return min(48+slots/32, 2048+slots/128) }

// ladder returns the ways that can run a process on e's graph.
func (e *Engine) ladder() []rung {
	slots := len(e.state.queues)
	random := e.rotors == nil // planes and tables choose hops without regard to a node's sends
	if random && !e.signed && e.capacity == 1 && e.lattice() != nil {
		if e.planes == nil {
			e.planes = &planes{home: e.state, kernels: e.kernels, layout: e.layout, lattice: e.lattice(), crew: e.crew}
		}
		crowded := planesPayFrom(slots)
		return []rung{{way: e.frontier}, {e.planes, crowded, crowded / 2}}
	}
	crowded := sweepPaysFrom(slots)
	rungs := []rung{{way: e.frontier}, {e.sweep, crowded, crowded / 2}}
	if random && e.tables != nil {
		packed := tablesPayFrom(e.layout.Rows())
		rungs = append(rungs, rung{e.tables, packed, packed - packed/4})
	}
	return rungs
}

// choose picks the way of the next round from the moves of the last, and from
// nothing else: the way decides which random number a sender draws.
func (e *Engine) choose(moves int) {
	switch next := e.rung + 1; {
	case moves < e.rungs[e.rung].below:
		e.climb(e.rung - 1)
	case next < len(e.rungs) && moves > e.rungs[next].above:
		e.climb(next)
	}
}

func (e *Engine) climb(rung int) {
	e.way.leave()
	e.rung, e.way = rung, e.rungs[rung].way
	e.way.enter()
}
