package main

import (
	"fmt"

	"github.com/drw/drw/bench/table"
)

// longestCell is the most seconds of one core that a cell may be forecast to take, unless
// the user insists.
const longestCell = 30 * day

// forecastCells announces the cost of a sweep, if that is over a minute. It refuses a
// cell that could not end in any useful time, unless a limit will soon stop it.
func (a *app) forecastCells(f *tableFlags, ids []table.ID) error {
	const minute = 60
	var total float64
	for _, id := range ids {
		rounds, seconds := f.sweep.Forecast(id)
		limited := seconds * min(float64(f.sweep.MaxRounds)/rounds, 1)
		if total += limited; seconds <= longestCell || limited <= minute || f.maxTime > 0 {
			continue
		}
		forecast := fmt.Sprintf("cell %v is forecast to take about %.1g rounds and %s", id, rounds, span(seconds))
		if !f.list {
			return fmt.Errorf("%s, so nothing was started: %s, or start it anyway with -max-time D", forecast, insteadOf(id))
		}
		a.warn(forecast + ", so its command will be refused without -max-time")
	}
	if total > minute && !f.list {
		a.announcef("forecast", "%s: about %s of one core's time, by a rough model", counted(len(ids), "cell"), span(total))
	}
	return nil
}

// insteadOf advises what to do about a cell that is too long.
func insteadOf(id table.ID) string {
	const leaveOut = "leave it out"
	if id.Solver = id.Solver.Computed(); !id.Random() {
		id.Seed = 1
	}
	if _, err := table.ParseID(id.String()); err != nil {
		return leaveOut
	}
	return leaveOut + ", compute it with -cell " + id.String()
}
