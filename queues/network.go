package queues

import (
	"encoding"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/need"
	"github.com/drw/drw/queues/internal/packets"
	"github.com/drw/drw/shard"
)

// A network is a running process: the engine, which counts the packets in each queue, or a
// [packets.Network], which follows them. The methods are as [engine.Engine] describes them.
type network interface {
	job.Network
	Step(queues []int64) error

	Totals() packets.Totals
	Sent(node int) int64
	Queue(node int) int64
	Absorbed(node int) int64

	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// A starter returns a network with empty queues. One that follows packets tells the run of each that leaves.
// The rule and the run may be nil.
type starter func(p engine.Process, cores int, rule Rule, r *run) (network, error)

func (s *Study) newRule() Rule {
	if s.opts.Rule == nil {
		return nil
	}
	return s.opts.Rule()
}

// newStarter lays the graph out, once for all the runs.
func (s *Study) newStarter() (starter, error) {
	if s.opts.follows() {
		layout, err := shard.New(s.graph)
		return func(p engine.Process, _ int, rule Rule, r *run) (network, error) {
			opts := packets.Options{Faults: s.opts.faults(), Service: s.opts.Service, Kernel: s.opts.Kernel, Limit: s.packetLimit()}
			if rule != nil {
				opts.Rule = s.adapt(rule)
			}
			if r != nil {
				opts.Delivered, opts.Missed = r.delivered, r.missed
			}
			return packets.New(s.graph, layout, p, opts)
		}, err
	}
	first, err := engine.New(s.graph, engine.Options{Workers: 1})
	return func(p engine.Process, cores int, _ Rule, _ *run) (network, error) {
		e, err := first.Fork(engine.Options{Workers: cores, Kernel: s.opts.Kernel})
		if err != nil {
			return nil, err
		}
		return counting{e}, e.Start(p)
	}, err
}

// counting is the engine as a network.
type counting struct{ *engine.Engine }

func (c counting) Step(queues []int64) error {
	c.Engine.Step(queues)
	return nil
}

func (c counting) Totals() packets.Totals {
	t := c.Engine.Totals()
	return packets.Totals{Rounds: t.Rounds, Moves: t.Moves, Born: t.Injected, Delivered: t.Absorbed}
}

// packetLimit returns the most packets that one run may follow. It does not depend on how many
// run at once, so that the workers change no result. The scheduler runs fewer of those that are large.
func (s *Study) packetLimit() int64 {
	limit := limits.Memory() / 4 / need.BytesPerPacket
	if s.opts.Checkpoint != "" {
		limit = min(limit, job.MostStored/2/storedPerPacket)
	}
	return limit
}

// These bound the bytes that a checkpoint takes for a followed packet, and for a node: in a run under
// way, in the tally of one rate, and in the frames.
const storedPerPacket, storedPerRun, storedPerRate, storedInFrames = 35, 60, 30, 3 * frames

// storedBytes bounds the largest part of the study's checkpoint.
func (s *Study) storedBytes() float64 {
	perNode := max(storedPerRun, storedPerRate*len(s.plans))
	if s.opts.follows() { // which adds the departures of each source, and leaves half of the room to the packets
		perNode *= 2
	}
	if s.opts.Frames {
		perNode += storedInFrames
	}
	return float64(s.graph.Nodes()) * float64(perNode)
}

// runBytes estimates the memory of one run.
func (s *Study) runBytes(p Plan) float64 {
	work := need.Study{Follows: s.opts.follows(), Checkpoint: s.opts.Checkpoint != ""}
	moves := 2 * s.meanMoves(p)
	if !work.Follows {
		return work.Run(need.Of(s.graph), moves)
	}
	held := p.Beta * float64(p.length())
	if p.Load < 1 && s.opts.Rule == nil {
		held = min(held, moves/s.opts.Awake/(1-p.Load))
	} else if s.opts.Buffer > 0 {
		held = min(held, float64(s.opts.Buffer)*float64(s.graph.Nodes()))
	}
	return work.Run(need.Of(s.graph), min(held, float64(s.packetLimit())))
}
