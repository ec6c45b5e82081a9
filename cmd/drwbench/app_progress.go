package main

import (
	"fmt"

	"github.com/drw/drw/internal/job"
)

// newReporter returns where all of a command's progress goes. It shows the progress,
// starts the clock of -max-time, and says when a forecast has proved too low.
func (a *app) newReporter() job.Reporter {
	limit := a.flags.maxTime
	startClock := job.TimeLimit(limit, func() { a.stop(shortfallf("stopped at the time limit of %v", limit)) })
	var promised int64 // the rounds that the user was last given
	return job.Reporter(func(p job.Progress) {
		a.meter.update(p)
		startClock(p)
		if !p.Preparing {
			a.latest = p
		}
		switch {
		case !p.Corrected && p.Unit == "rounds" && p.Done <= p.Total:
			promised = p.Total
		case p.Corrected && p.Total/2 >= promised && a.meter.awaited():
			promised = p.Total
			a.meter.say(fmt.Sprintf("forecast: too low; by its own errors the run now needs about %.2g rounds at %s", float64(p.Total), p.Phase))
		}
	}).Serial()
}
