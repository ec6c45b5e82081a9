package queues

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/kernels"
	"github.com/drw/drw/queues/internal/packets"
)

// NoBurnIn as the burn-in measures a run from its first round.
const NoBurnIn = -1

// Links say what a weight means, beside how often its edge is picked.
type Links = packets.Links

// With either of these, a weight is also the chance that a hop along its edge succeeds. A failed hop counts as a send.
const (
	Lossy = packets.Lossy // a failed hop loses its packet
	Retry = packets.Retry // a failed hop leaves its packet in its place in the sender's queue
)

// A Service says which of its packets a node sends.
type Service = packets.Service

// The orders of service. Packets that arrive in one round come in random order, and before those born in the next.
const (
	Random = packets.Random // any, with the same chance
	FIFO   = packets.FIFO   // the first that came
	LIFO   = packets.LIFO   // the last that came
)

// Options describe a study. The zero value studies the paper's process from load 0.1 to 1.1.
type Options struct {
	// Loads gives the rates as fractions of β*, or else Betas gives them in packets a round.
	Loads, Betas []float64

	// MoreSinks absorb packets as the study's first sink does.
	MoreSinks []int

	// Routing is [engine.Random] by default. With [engine.Rotor] the sources still inject at random.
	Routing engine.Routing
	// Rule, if not nil, is called for each run, perhaps at the same time. What it returns takes the place
	// of the routing. The rates must then be Betas.
	Rule func() Rule
	// Service is [Random] by default.
	Service Service

	// Capacity is the most packets that a node sends in a round. The default is 1.
	// With [engine.Unlimited] every rate is stable, and the rates must be Betas.
	Capacity int64

	// Each rate is run with so many Seeds. A run discards BurnIn rounds and then measures
	// Rounds more, in which it samples every queue once in SampleEvery. The defaults follow
	// the graph's time scales and the load.
	Seeds                       int
	BurnIn, Rounds, SampleEvery int64

	// Seed decides every random choice.
	Seed uint64

	// Delays follows every packet, to measure its delay and its hops. So do a rule, a service that
	// is not random, and each of the faults below. That is several times slower than counting the packets.
	Delays bool

	// Loss is the chance that a hop loses its packet. The send still counts.
	Loss float64

	// Links, if not empty, make each weight the chance that a hop succeeds. Loss then strikes the hops that do.
	Links Links
	// Awake is the chance that a node may send in a round. It always receives. The default is 1.
	Awake float64

	// Buffer, if positive, drops a packet, fresh or arriving, whose queue already holds so many.
	Buffer int64

	// Frames keeps [Rate.Frames] for the highest rate.
	Frames bool

	// Workers is the most cores to use, by default all, and Kernel is the instruction set.
	// Neither changes a result.
	Workers int
	Kernel  kernels.Kind

	// Checkpoint names a file in which to save the study, every CheckpointEvery (by default
	// a minute) and when it stops. If the file exists the study goes on from it, to the same results.
	Checkpoint      string
	CheckpointEvery time.Duration

	// Progress is told how many rounds are done, of all the runs together, and Warn of
	// what a user should know. Either may be nil. They are called one at a time.
	Progress func(Progress)
	Warn     func(message string)
}

// Progress says that a Phase of the work has Done so many of a Unit, out of a Total.
type Progress = job.Progress

// These keep the counts of a study within 64 bits, and the list of its runs within reason.
const maxRounds, maxBirths, maxSeeds = 1e18, 4e18, 100_000

// Validate returns an error for options that no graph could be studied with.
func (o Options) Validate() error {
	rates := slices.Concat(o.Loads, o.Betas)
	bad := slices.IndexFunc(rates, func(x float64) bool { return !(x > 0) || math.IsInf(x, 0) })
	switch {
	case len(o.Loads) > 0 && len(o.Betas) > 0:
		return errors.New("give the rates as loads or as values of β, not both")
	case bad >= 0:
		return fmt.Errorf("a rate or a load is %g and must be positive and finite", rates[bad])
	case o.Capacity < 0:
		return fmt.Errorf("the capacity is %d and cannot be negative", o.Capacity)
	case o.Capacity == engine.Unlimited && len(o.Betas) == 0:
		return errors.New("an unlimited capacity has no β*, and so no load: give the rates as values of β")
	case o.Routing != "" && o.Routing != engine.Random && o.Routing != engine.Rotor:
		return fmt.Errorf("there is no routing %q: choose %s or %s", o.Routing, engine.Random, engine.Rotor)
	case o.Routing == engine.Rotor && o.Capacity > 1:
		return errors.New("rotors send one packet in a round, so they do not go with a capacity")
	case o.Service.Ordered() && o.Capacity == engine.Unlimited:
		return errors.New("at an unlimited capacity a node serves all its packets at once, so there is no order of service")
	case o.Seeds < 0 || o.Seeds > maxSeeds:
		return fmt.Errorf("%d seeds: the number must be from 1 to %d", o.Seeds, maxSeeds)
	case o.BurnIn < NoBurnIn || min(o.Rounds, o.SampleEvery) < 0 || max(o.BurnIn, o.Rounds) > maxRounds:
		return fmt.Errorf("a number of rounds cannot be negative, nor over %g", maxRounds)
	case o.Workers < 0:
		return fmt.Errorf("%d workers: the number cannot be negative", o.Workers)
	}
	_, err := kernels.Select(o.Kernel)
	return errors.Join(err, o.faults().Check(), o.Service.Check(), o.checkRule())
}

func (o Options) faults() packets.Faults {
	return packets.Faults{Loss: o.Loss, Awake: o.Awake, Buffer: o.Buffer, Links: o.Links}
}

// follows reports whether the runs follow each packet.
func (o Options) follows() bool {
	faulty := o.Loss > 0 || o.Awake < 1 || o.Buffer > 0 || o.Links != ""
	return faulty || o.Delays || o.Service.Ordered() || o.Rule != nil
}

func (o Options) warn(message string) {
	if o.Warn != nil {
		o.Warn(message)
	}
}
