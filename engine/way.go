package engine

// A Way is a way to run a round. All of them have the same law.
type Way string

// The ways.
const (
	Frontier Way = "frontier" // visits a list of the busy nodes
	Sweep    Way = "sweep"    // visits every queue, and looks up an arc for each sender
)

// Way returns the way in which e will run its next round.
func (e *Engine) Way() Way {
	if e.sweeping {
		return Sweep
	}
	return Frontier
}
