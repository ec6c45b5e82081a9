package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/drw/drw/solver"
)

// forecastReport is the predicted cost of one process.
type forecastReport struct {
	Process          solver.Process `json:"process"`
	Beta             number         `json:"beta"`
	Rounds           number         `json:"rounds"`
	Moves            number         `json:"moves"`
	NodeRoundsPerSec number         `json:"node_rounds_per_sec"` // measured
	Seconds          number         `json:"seconds"`
}

// forecast announces the cost of a plan, times the number of runs like it, if
// that is more than a moment. When the paper's process was passed over for its
// cost, it announces that too. It refuses more than a day of work unless the
// flags show that the user means it.
func (a *app) forecast(ctx context.Context, plan *solver.Plan, f *solverFlags, oneSink bool, runs float64) ([]forecastReport, error) {
	chosen, _ := plan.Process()
	processes := []solver.Process{chosen}
	switch {
	case chosen == solver.Exact || f.Rounds > 0:
		return nil, nil
	case chosen == solver.Signed && f.Process == solver.Auto && oneSink:
		processes = []solver.Process{solver.Paper, chosen}
	}
	var reports []forecastReport
	for _, process := range processes {
		a.meter.Begin("forecasting")
		cost, err := plan.Forecast(ctx, process)
		if err != nil {
			return nil, err
		}
		if cost.Seconds == 0 {
			continue
		}
		r := forecastReport{
			process, number(cost.Beta), number(runs * cost.Rounds), number(runs * cost.Moves),
			number(cost.NodeRoundsPerSec), number(runs * cost.Seconds),
		}
		reports = append(reports, r)
		a.announcef("forecast", "-process %s: about %.2g rounds and %s, at a measured %.3g node-rounds/s",
			process, r.Rounds, span(float64(r.Seconds)), r.NodeRoundsPerSec)
		if process == chosen && !(r.Seconds <= day) && !f.insists() {
			return nil, tooLong(r, f)
		}
	}
	return reports, nil
}

// errTooLong is wrapped by the refusal of a run that would take too long.
var errTooLong = errors.New("it was not started")

func tooLong(r forecastReport, f *solverFlags) error {
	quicker, insist := "-process exact", "-checkpoint FILE, -max-time D or -beta B -rounds N"
	switch {
	case r.Process == solver.Exact:
		quicker, insist = "fewer pairs", "-checkpoint FILE or -max-time D"
	case f.Stop == solver.StopTheorem:
		quicker += ", -stop auto or a larger -eps"
	case r.Process == solver.Paper && f.Capacity <= 1:
		quicker += ", -process signed or a larger -eps"
	default:
		quicker += " or a larger -eps"
	}
	return fmt.Errorf("this run is forecast to take %s, so %w: try %s, or start it anyway with %s", span(float64(r.Seconds)), errTooLong, quicker, insist)
}
