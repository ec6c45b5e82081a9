package job

// A Forecast predicts the cost of long work. It is a guide, not a bound.
type Forecast struct {
	Rounds, Moves float64
	Beta          float64 // the rate of the costliest run

	// Seconds is 0 if the work should take only a moment. NodeRoundsPerSec is the speed that it
	// implies, if it comes from timing some of the runs.
	Seconds, NodeRoundsPerSec float64

	// Runs counts the runs that the work is made of, and Costed those that have been predicted
	// one by one. The rest are taken to be like those.
	Runs, Costed int
}

// A Cost is the predicted cost of one run.
type Cost struct {
	Kind          string // runs of different kinds are timed apart
	Beta          float64
	Rounds, Moves float64
}

// MovesPerRound is about what an empty round costs the engine, in moves. It is fitted
// to the speeds that `drwbench solve` reports on a star and on other graphs.
const MovesPerRound = 10

// Work counts in moves. The rounds matter on a star, where billions of them move one packet each.
func (c Cost) Work() float64 { return c.Moves + MovesPerRound*c.Rounds }
