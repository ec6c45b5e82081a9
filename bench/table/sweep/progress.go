package sweep

import (
	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/output"
)

// workUnits is the whole of a sweep, in the count of its progress.
const workUnits = 1e6

// newCounter returns the counter of a sweep's progress, and what each cell counts for in it.
func (s *Sweep) newCounter(ids []table.ID) (counter *job.Counter, units func(table.ID) float64) {
	total := 0.0
	for _, id := range ids {
		total += s.Forecast(id).Seconds
	}
	phase := "measuring " + output.Counted(len(ids), "cell")
	if len(ids) == 1 {
		phase = "measuring " + ids[0].String()
	}
	units = func(id table.ID) float64 { return workUnits * s.Forecast(id).Seconds / total }
	return job.NewCounter(s.Progress, phase, "work units", 0, workUnits), units
}

// countShares returns the function by which a cell of so many units tells its own share. It goes to the
// counter only the first time and for a visible step forward, so it may be called at every round.
func countShares(counter *job.Counter, units float64) func(share float64) {
	const visible = 1e-4
	var told, due float64
	return func(share float64) {
		if share >= due {
			counter.Add((share - told) * units)
			told = share
			due = min(share+visible, 1)
		}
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
