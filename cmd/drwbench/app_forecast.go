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
	Runs             int            `json:"runs"`
	Costed           int            `json:"costed"` // the others are extrapolated
}

// A prospect is work that is about to start: the systems of a right-hand side, or a list of pairs.
type prospect struct {
	*solverFlags
	forecast func(context.Context, solver.Process) (solver.Forecast, error)
	process  solver.Process // to ask the forecast for
	oneSink  bool           // in all the work
	pairs    int            // 0 for a right-hand side
}

const (
	muchFaster = 3  // times, for signed packets to be worth naming
	longWait   = 10 // seconds, from which a quicker process is looked for, and the referee's work is announced
)

// forecast announces the cost of all the work, if that is more than a moment. It announces
// the paper's process too if that was passed over for its cost, and signed packets if they
// would be much faster. It refuses more than a day of work unless the flags show that the user means it.
func (a *app) forecast(ctx context.Context, p prospect) (reports []forecastReport, err error) {
	if p.process == solver.Exact || p.Rounds > 0 {
		return nil, nil
	}
	cost, err := a.costAll(ctx, p)
	if err != nil {
		return nil, err
	}
	announce := func(f solver.Forecast) {
		if f.Seconds != 0 && (f.Process != solver.Exact || f.Seconds >= longWait) {
			reports = append(reports, forecastReport{
				f.Process, number(f.Beta), number(f.Rounds), number(f.Moves), number(f.NodeRoundsPerSec), number(f.Seconds), f.Runs, f.Costed,
			})
			a.announcef("forecast", "%s", p.describe(f))
		}
	}
	if cost.Process == solver.Signed && p.Process == solver.Auto && p.oneSink {
		paper, err := p.forecast(ctx, solver.Paper)
		if err != nil {
			return nil, err
		}
		announce(paper)
	}
	announce(cost)
	signed, err := p.signedInstead(ctx, cost)
	switch {
	case err != nil:
		return nil, err
	case !(cost.Seconds <= day) && !p.insists():
		return nil, p.tooLong(cost, signed)
	case signed.Runs > 0 && muchFaster*signed.Seconds < cost.Seconds:
		announce(signed)
		a.announcef("advice", "-process signed would be %s", gain(cost, signed))
	}
	return reports, nil
}

// costAll costs every run of the work. It settles for a sample if that is enough to refuse the work,
// or if nothing will be refused. While it goes on, the user has what the sample shows.
func (a *app) costAll(ctx context.Context, p prospect) (solver.Forecast, error) {
	a.meter.Begin("forecasting")
	for told := false; ; {
		cost, err := p.forecast(ctx, p.process)
		if err != nil || cost.Costed == cost.Runs || p.insists() || !(cost.Seconds <= day) {
			return cost, err
		}
		if !told && cost.Seconds > 6*longWait {
			told = true
			a.meter.Say("so far: " + p.describe(cost))
		}
		a.meter.Update("forecasting", "runs", int64(cost.Costed), int64(cost.Runs))
	}
}

// signedInstead forecasts signed packets if they could take the place of a long run of
// the paper's process. Otherwise its forecast has no runs.
func (p prospect) signedInstead(ctx context.Context, cost solver.Forecast) (solver.Forecast, error) {
	opts := p.Options
	if opts.Process = solver.Signed; cost.Process != solver.Paper || cost.Seconds < longWait || opts.Validate() != nil || p.ZeroUnguaranteed && !p.oneSink {
		return solver.Forecast{}, nil
	}
	return p.forecast(ctx, solver.Signed)
}

func expected(f solver.Forecast) string {
	if f.Seconds == 0 {
		return "a moment"
	}
	return "forecast to take " + span(f.Seconds)
}

func gain(cost, signed solver.Forecast) string {
	if signed.Seconds == 0 {
		return "over in a moment"
	}
	return fmt.Sprintf("about %s times faster", twoDigits(cost.Seconds/signed.Seconds))
}

func (p prospect) describe(f solver.Forecast) string {
	if !(f.Seconds < forever) {
		return fmt.Sprintf("-process %s: %s", f.Process, span(f.Seconds))
	}
	if f.Runs == 1 {
		return fmt.Sprintf("-process %s: about %.2g rounds and %s, at a measured %.3g node-rounds/s", f.Process, f.Rounds, span(f.Seconds), f.NodeRoundsPerSec)
	}
	subject, cost, basis := counted(f.Runs, "system"), span(f.Seconds), "a timed sample"
	if p.pairs > 0 {
		subject = counted(p.pairs, "pair")
	}
	if f.Process != solver.Exact {
		cost = fmt.Sprintf("%.2g rounds and %s", f.Rounds, cost)
	}
	if f.Costed < f.Runs {
		basis = fmt.Sprintf("%s of the %s runs and %s", grouped(f.Costed), grouped(f.Runs), basis)
	}
	return fmt.Sprintf("-process %s, %s: about %s, from %s", f.Process, subject, cost, basis)
}

// errTooLong is wrapped by the refusal of a run that would take too long.
var errTooLong = errors.New("it was not started")

func (p prospect) tooLong(cost, signed solver.Forecast) error {
	quicker, insist := "-process exact", "-checkpoint FILE, -max-time D or -beta B -rounds N"
	switch {
	case cost.Process == solver.Exact:
		quicker, insist = "fewer pairs", "-checkpoint FILE or -max-time D"
	case p.Stop == solver.StopTheorem:
		quicker += ", -stop auto or a larger -eps"
	case signed.Runs > 0 && signed.Seconds < forever:
		quicker += ", -process signed (" + expected(signed) + ") or a larger -eps"
	default:
		quicker += " or a larger -eps"
	}
	return fmt.Errorf("this run is forecast to take %s, so %w: try %s, or start it anyway with %s", span(cost.Seconds), errTooLong, quicker, insist)
}
