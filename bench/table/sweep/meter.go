package sweep

import (
	"sync"

	"github.com/drw/drw/bench/table"
)

// A meter adds up the progress of concurrent jobs, each weighted by its cost.
type meter struct {
	report func(share float64) // may be nil
	cost   func(table.ID) float64
	total  float64

	mu   sync.Mutex
	done float64
}

func newMeter(ids []table.ID, cost func(table.ID) float64, report func(share float64)) *meter {
	m := &meter{report: report, cost: cost}
	for _, id := range ids {
		m.total += cost(id)
	}
	return m
}

// follow returns the function by which one job tells its own share. It takes the
// lock only the first time and for a visible step forward, so it may be called at every round.
func (m *meter) follow(id table.ID) func(share float64) {
	told, due, cost := 0.0, 0.0, m.cost(id)
	return func(share float64) {
		if m.report == nil || share < due {
			return
		}
		m.mu.Lock()
		defer m.mu.Unlock()
		m.done, told, due = m.done+(share-told)*cost, share, min(share+1e-4, 1)
		m.report(min(m.done/m.total, 1))
	}
}

// shareOf turns a count and its forecast into a share of the work. Near the
// forecast it slows down, so that it keeps rising however far that is passed.
func shareOf(done, forecast int64) float64 {
	const knee = 0.8
	x := float64(done) / float64(max(forecast, 1))
	if x <= knee {
		return x
	}
	return 1 - (1-knee)*(1-knee)/(x+1-2*knee)
}
