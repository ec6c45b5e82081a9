package ledger

import (
	"maps"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/sampling"
)

// WholeState is how far the components of one right-hand side have come.
type WholeState struct {
	Total    Sums // of the finished components, on the whole graph
	Finished []bool
	Begun    Begun

	// The rest are only read. Older files are one Run, of all the components' systems in a row.
	System int
	Search *sampling.State
	Sums   *Sums
}

// A Whole keeps the state of components that run at the same time.
type Whole struct {
	WholeState
	book[WholeState]
	nodes int
}

// NewWhole returns the state of so many components of a graph, none of them begun.
func NewWhole(components, nodes int) *Whole {
	return &Whole{WholeState: WholeState{Finished: make([]bool, components), Begun: Begun{}}, nodes: nodes}
}

// Open makes a file the checkpoint, and takes the state from it if it exists. Component c
// has the systems from first[c] up to first[c+1].
func (w *Whole) Open(f File, first []int) error {
	stored, err := w.open(f, &w.WholeState, w.Begun)
	if stored == nil {
		return err
	}
	if stored.Sums == nil {
		w.Total, w.Finished = stored.Total, stored.Finished
		maps.Copy(w.Begun, stored.Begun)
		return nil
	}
	w.Total = *stored.Sums
	for _, stderr := range w.Total.StdErr { // which is all that was kept, and takes the nodes to err independently
		w.Total.Wobbles = append(w.Total.Wobbles, estimate.Wobble{Own: stderr})
	}
	for c := range w.Finished {
		if w.Finished[c] = first[c+1] <= stored.System; !w.Finished[c] && first[c] <= stored.System {
			w.Begun[c] = (&Run{System: stored.System - first[c], Search: stored.Search}).encode()
		}
	}
	return nil
}

// Finish adds the sums of a component, whose nodes are given, to the total. Its error is the file's refusal.
func (w *Whole) Finish(component int, sums *Sums, nodes []int32) error {
	return w.enter(component, true, func() {
		w.Finished[component] = true
		w.Include(component, sums, nodes)
	})
}

// Include adds the sums of a component to the total, which may take over their memory. The
// total is the same in any order, but for that of its history.
func (w *Whole) Include(component int, part *Sums, nodes []int32) {
	t := &w.Total
	if part.Levels == 0 {
		return // none of its systems has begun
	}
	if component >= t.Latest {
		t.Latest, t.Way = component, part.Way
	}
	t.addCosts(part)
	if t.Potential == nil && len(nodes) == w.nodes {
		t.Potential, t.StdErr, t.Kept, t.Guaranteed, t.Wobbles = part.Potential, part.StdErr, part.Kept, part.Guaranteed, part.Wobbles
		return
	}
	t.Begin(w.nodes, part.Kept != nil, true)
	for i, u := range nodes {
		t.addNode(int(u), part, i)
	}
}
