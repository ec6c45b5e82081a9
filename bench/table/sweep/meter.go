package sweep

import (
	"sync"

	"github.com/drw/drw/bench/table"
)

// A meter adds up the progress of concurrent jobs, each weighted by its cost.
type meter struct {
	report func(share float64) // may be nil
	total  float64

	mu   sync.Mutex
	done float64
}

func newMeter(ids []table.ID, report func(share float64)) *meter {
	m := &meter{report: report}
	for _, id := range ids {
		m.total += cost(id)
	}
	return m
}

// follow returns the function by which one job tells its own share. It takes the
// lock only for a visible step forward, so it may be called at every round.
func (m *meter) follow(id table.ID) func(share float64) {
	told := 0.0
	return func(share float64) {
		if m.report == nil || share < min(told+1e-4, 1) {
			return
		}
		m.mu.Lock()
		defer m.mu.Unlock()
		m.done, told = m.done+(share-told)*cost(id), share
		m.report(min(m.done/m.total, 1))
	}
}
