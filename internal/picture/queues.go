package picture

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/queues"
)

// QueuesPanels are the names of the panels of [Queues].
var QueuesPanels = []string{"throughput", "queued", "delay", "history", "map", "delays", "lengths"}

// Queues draws a study of the queues on g: the throughput, the packets queued and the delay
// against load, and the packets queued over time. Where they apply it adds a map of the queues,
// and the distribution of the delays or else of the queue lengths. The faults are a few words on those that the network has.
//
// If the path ends in .gif, it draws an animation of the rate that has frames instead.
func Queues(t Target, g *graph.Graph, exact queues.Exact, rates []queues.Rate, faults string) error {
	if len(rates) == 0 || exact.Visits != nil && len(exact.Visits) != g.Nodes() {
		return cannotDraw(t.Path, fmt.Errorf("there is no study of a graph of %d nodes", g.Nodes()))
	}
	if err := checkPoints(g); err != nil {
		return cannotDraw(t.Path, err)
	}
	at, _ := place(g) // a graph that has no placement gets no map
	s := study{at, g, exact, slices.SortedFunc(slices.Values(rates), func(a, b queues.Rate) int { return cmp.Compare(a.Beta, b.Beta) })}
	if isAnimation(t.Path) {
		i := slices.IndexFunc(s.rates, func(r queues.Rate) bool { return len(r.Frames) > 0 })
		if i < 0 {
			return cannotDraw(t.Path, errors.New("the study kept no frames"))
		}
		return animate(t.Path, len(s.rates[i].Frames), s.filling(s.rates[i]))
	}
	chart, delays := s.meanQueues(), s.delays()
	f := Figure{Panels: named(QueuesPanels, s.throughput(), s.queued(), s.delay(), s.history(), chart, delays, s.lengths())}
	f.Panels[6].Spare = chart != nil && delays != nil // as it would begin a third row
	if slices.ContainsFunc(rates, func(r queues.Rate) bool { return !r.Complete }) {
		f.Remark = "unfinished"
	}
	f.Caption = faults
	return f.Save(t)
}

// A study has its rates in increasing order.
type study struct {
	placement
	graph *graph.Graph
	exact queues.Exact
	rates []queues.Rate
}

// hasLoads is false at an unlimited capacity and under a rule, where the rates stand for themselves.
func (s study) hasLoads() bool { return drawable(s.exact.BetaStar) }

func (s study) name(r queues.Rate) string {
	name := fmt.Sprintf("β = %.3g", r.Beta)
	if s.hasLoads() {
		name = fmt.Sprintf("load %.4g", r.Load)
	}
	if r.NeedsBurnIn > 0 {
		name += ", unsettled"
	}
	return name
}
