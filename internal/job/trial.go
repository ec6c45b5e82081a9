package job

import (
	"context"
	"math"
	"math/rand/v2"
	"time"
)

// A Network is a running process whose queues can be filled, such as an engine.
type Network interface {
	Add(node int, packets int64) error
	Run(ctx context.Context, rounds int64) error
}

// MostTrialMoves is the most moves that a round of a trial should make, besides one for each
// node. Longer rounds are tried at a lower rate, and taken to cost by the move.
const MostTrialMoves = 1 << 20

// Trial returns the rounds per second of a throwaway run of an empty network. It first fills
// the queues to the given means, since the cost of a round goes by the packets that move.
func Trial(ctx context.Context, n Network, means []float64) (roundsPerSec float64, err error) {
	if err := Fill(n, Deal(means, rand.New(rand.NewPCG(0, 0)))); err != nil {
		return 0, err
	}
	return Pace(ctx, n.Run, 40*time.Millisecond)
}

// Waiting returns the mean packets that a queue with Poisson arrivals holds besides those that
// it sends, if it is busy in the given share of the rounds.
func Waiting(busy float64) float64 { return busy * busy / (2 * (1 - busy)) }

// Deal returns whole queues with the given means, of either sign. It carries the fractions from
// node to node, which keeps the total within one packet.
func Deal(means []float64, random *rand.Rand) []int64 {
	queues := make([]int64, len(means))
	owed := random.Float64()
	for u, mean := range means {
		owed += math.Abs(mean)
		whole := math.Floor(owed)
		owed -= whole
		queues[u] = int64(math.Copysign(whole, mean))
	}
	return queues
}

// Fill adds packets to each node of a network.
func Fill(n Network, queues []int64) error {
	for u, packets := range queues {
		if packets == 0 {
			continue
		}
		if err := n.Add(u, packets); err != nil {
			return err
		}
	}
	return nil
}

// Pace returns the rounds per second of run, from a call that takes at least the given time.
func Pace(ctx context.Context, run func(ctx context.Context, rounds int64) error, least time.Duration) (roundsPerSec float64, err error) {
	const warmUp = 4 // rounds in which an engine finds its way, and sets that up
	if err := run(ctx, warmUp); err != nil {
		return 0, err
	}
	for rounds := int64(warmUp); ; rounds *= 2 {
		began := time.Now()
		if err := run(ctx, rounds); err != nil {
			return 0, err
		}
		if took := time.Since(began); took > least {
			return float64(rounds) / took.Seconds(), nil
		}
	}
}
