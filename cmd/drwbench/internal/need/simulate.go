package need

import (
	"cmp"

	"github.com/drw/drw/internal/schedule"
	"github.com/drw/drw/queues"
)

// A Simulate is a study of the queues.
type Simulate struct {
	queues.Options
	Plot bool
}

// Bytes returns what the study holds beside g, but for the packets: it limits those itself,
// and runs fewer seeds at once if they would not fit.
func (s Simulate) Bytes(g Graph) float64 {
	const defaultRates, defaultSeeds = 7, 4
	rates := cmp.Or(len(s.Loads)+len(s.Betas), defaultRates)
	building, _ := g.referee()
	planning := building + g.bytes(260, 0) // three solves at once
	layout, run := g.engine()
	if s.Loss > 0 {
		planning += building + g.bytes(100, 36) // the graph with an edge from every node to the sink
	}
	if s.Delays || s.Loss > 0 || s.Awake < 1 || s.Buffer > 0 {
		run = g.bytes(180, 0)
	}
	if run += g.bytes(50, 0); s.Checkpoint != "" {
		run += g.bytes(80, 0)
	}
	atOnce := min(schedule.Cores(s.Workers), rates*cmp.Or(s.Seeds, defaultSeeds), 4)
	running := layout + float64(atOnce)*run + g.bytes(90+50*float64(rates), 0)
	if s.Frames {
		running += g.bytes(140, 0)
	}
	if s.Plot {
		running += 40e6
	}
	return max(planning, running)
}
