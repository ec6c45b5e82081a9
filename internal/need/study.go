package need

import (
	"cmp"

	"github.com/drw/drw/internal/job"
)

// A Study is a study of the queues.
type Study struct {
	Rates, Seeds int  // 0 for the default
	Follows      bool // whether the runs follow each packet
	Leaks        bool // whether there is loss, a kind of links or a second sink
	Checkpoint   bool
	Frames       bool
	Workers      int
	Plot         bool
}

// BytesPerPacket is what a run that follows packets holds for each, with room for queues that are
// part empty and for a snapshot.
const BytesPerPacket = 140

// Run returns what one run holds while it lasts, if it has so many packets: all that are queued
// if it follows them, and otherwise those that move in a round.
func (s Study) Run(g Graph, packets float64) float64 {
	run := g.bytes(50, 0) // its tallies
	if s.Checkpoint {
		run += g.bytes(80, 0)
	}
	if s.Follows {
		return run + g.bytes(270, 0) + BytesPerPacket*packets
	}
	_, fork := g.engine()
	return run + fork + 32*packets
}

// Bytes returns what the study holds beside g, but for the packets: it limits those itself,
// and runs fewer seeds at once if they would not fit.
func (s Study) Bytes(g Graph) float64 {
	const defaultRates, defaultSeeds = 7, 4
	rates := cmp.Or(s.Rates, defaultRates)
	building, _ := g.referee()
	planning := building + g.bytes(260, 0) // three solves at once
	if s.Leaks {
		planning += building + g.bytes(100, 36) // the graph with an edge from every node to the sink
	}
	layout, _ := g.engine()
	atOnce := min(job.Cores(s.Workers), rates*cmp.Or(s.Seeds, defaultSeeds), 4)
	running := layout + float64(atOnce)*s.Run(g, 0) + g.bytes(90+50*float64(rates), 0)
	if s.Follows {
		running += g.bytes(40*float64(rates), 0) // for each source
	}
	if s.Frames {
		running += g.bytes(140, 0)
	}
	if s.Plot {
		running += plot
	}
	return max(planning, running)
}
