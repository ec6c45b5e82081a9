package rule

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/solver/internal/estimate"
	"github.com/drw/drw/solver/internal/system"
)

// Oracle compares with the exact solution and stops when the target is first met, to
// measure how many rounds are needed. No other rule reads the true error.
type Oracle struct{ plain }

func (Oracle) Learn(ctx context.Context, s *system.System) error {
	if err := s.LearnTruth(ctx); err != nil {
		return err
	}
	return s.Process.Learn(ctx, s, system.ForErrors)
}

func (Oracle) Schedule(_ *system.System, beta float64) estimate.Schedule {
	return estimate.OpenEnded(beta)
}

// Judge knows the true η too, so it accepts no rate by luck.
func (Oracle) Judge(s *system.System, e *estimate.Estimate, w *estimate.Window, sample estimate.Sample) (float64, bool) {
	if least := e.LeastLoad(w, sample.Beta); least > s.Threshold() {
		return least, true
	}
	if !sample.TrueError.Within(s.Eps) {
		return 0, false
	}
	return max(e.Load, s.Share(sample.Beta*floats.Norm(s.Loads(), math.Inf(1)))), true
}

// oracleSaving is the default rule's rounds over the oracle's. It is fitted, to the rows where that is least.
const oracleSaving = 2

func (Oracle) Predict(s *system.System, loads []float64) system.Cost {
	cost := Auto{}.Predict(s, loads)
	cost.Level, cost.Rounds = cost.Level/oracleSaving, cost.Rounds/oracleSaving
	return cost
}
