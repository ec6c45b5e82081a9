package estimate

import (
	"math"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/huge"
)

// batches is the number of batches in a window. The checkpoint format fixes it.
const batches = 8

// A Window holds the counts at a few marks of a level, oldest first. It is
// part of the checkpoint format.
type Window [batches + 1]mark

type mark struct {
	Totals engine.Totals
	Sent   []int64
}

// NewWindow returns a window whose counts are all 0.
func NewWindow(nodes int) *Window {
	var w Window
	for i := range w {
		w[i].Sent = huge.Make[int64](nodes)
	}
	return &w
}

// Reset zeroes the counts.
func (w *Window) Reset() {
	for i := range w {
		w[i].Totals = engine.Totals{}
		clear(w[i].Sent)
	}
}

// Record makes the engine's present counts the newest mark. It takes the place of
// the oldest, unless that is past the burn-in: the window then grows, and the two
// adjacent batches that are shortest together become one.
func (w *Window) Record(e *engine.Engine, burnIn float64) {
	drop := 0
	if w.Full() && float64(w[0].Totals.Rounds) >= burnIn {
		drop = 1
		for i := 2; i < batches; i++ {
			if w.rounds(i-1, i+1) < w.rounds(drop-1, drop+1) {
				drop = i
			}
		}
	}
	sent := w[drop].Sent
	copy(w[drop:], w[drop+1:])
	e.AllSent(sent)
	w[batches] = mark{e.Totals(), sent}
}

// Start returns the totals at the oldest mark.
func (w *Window) Start() engine.Totals { return w[0].Totals }

// End returns the totals at the newest mark.
func (w *Window) End() engine.Totals { return w[batches].Totals }

// Full reports whether every mark has been recorded.
func (w *Window) Full() bool { return w[0].Totals.Rounds > 0 }

func (w *Window) rounds(from, to int) float64 {
	return float64(w[to].Totals.Rounds - w[from].Totals.Rounds)
}

// Length returns the rounds from the oldest mark to the newest.
func (w *Window) Length() float64 { return w.rounds(0, batches) }

// Moves returns the packets sent in the window.
func (w *Window) Moves() float64 { return float64(w.End().Moves - w[0].Totals.Moves) }

// Stored returns by how many packets the queues grew, if none cancel.
func (w *Window) Stored() float64 {
	from := w[0].Totals
	to := w.End()
	return float64((to.Injected - to.Absorbed) - (from.Injected - from.Absorbed))
}

// net returns the sum of the signs of what u sent in the window.
func (w *Window) net(u int) float64 { return float64(w[batches].Sent[u] - w[0].Sent[u]) }

// silent reports whether the window shows no send by u.
func (w *Window) silent(u int) bool {
	for i := range batches {
		if w[i].Sent[u] != w[batches].Sent[u] {
			return false
		}
	}
	return true
}

// A contrast is the difference between the mean sends of two adjacent stretches
// of a window, scaled to have the variance of the whole window's mean.
//
// Eight batches give seven uncorrelated contrasts: of the halves, of the quarters
// in each half, and of the batches in each quarter. Their mean square is the
// batch-means estimate of the variance. Taken over all nodes at once, each is
// also a sample of the error itself, with its correlations between nodes.
type contrast struct {
	from, mid, to []int64
	early, late   float64    // the weights of the two stretches' sends
	rounds        [2]float64 // in each
	fine          bool       // of two single batches
}

// contrasts returns those of a window whose errors add up over so many rounds, which may be +Inf.
func (w *Window) contrasts(memory float64) []contrast {
	all := make([]contrast, 0, batches-1)
	for span := batches; span > 1; span /= 2 {
		for from := 0; from < batches; from += span {
			mid := from + span/2
			to := from + span
			if early, late := w.rounds(from, mid), w.rounds(mid, to); early > 0 && late > 0 {
				scale := contrastScale(early, late, w.Length(), memory)
				all = append(all, contrast{w[from].Sent, w[mid].Sent, w[to].Sent, scale / early, scale / late, [2]float64{early, late}, span == 2})
			}
		}
	}
	return all
}

// contrastScale gives the difference between two stretches' means the variance of the mean of a whole window.
func contrastScale(early, late, whole, memory float64) float64 {
	if math.IsInf(memory, 1) {
		return math.Sqrt(early * late / (early + late) / whole)
	}
	spread := func(rounds float64) float64 { return rounds / (rounds + memory) } // the variance of a count, up to a factor
	twiceCovariance := spread(early+late) - spread(early) - spread(late)
	variance := spread(early)/(early*early) + spread(late)/(late*late) - twiceCovariance/(early*late)
	return math.Sqrt(spread(whole)/variance) / whole
}

func (c *contrast) at(u int) float64 {
	return c.late*float64(c.to[u]-c.mid[u]) - c.early*float64(c.mid[u]-c.from[u])
}
