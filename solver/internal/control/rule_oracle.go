package control

import "github.com/drw/drw/solver/internal/estimate"

// Oracle compares with the exact solution and stops when the target is first met, to
// measure how many rounds are needed. No other rule reads the true error.
type Oracle struct{ plainRule }

func (Oracle) needs() needs { return needs{detail: forErrors, truth: true} }

func (Oracle) schedule(_ *setup, beta float64) estimate.Schedule { return estimate.OpenEnded(beta) }

// judge knows the true η too, so it accepts no rate by luck.
func (Oracle) judge(s *setup, a assessment) (float64, bool) {
	busiest := a.estimate.Busiest
	if least := a.estimate.LeastLoad(a.window, a.Beta); least > s.Threshold() {
		return least, true
	}
	if !a.TrueError.Meets(&s.Goal) {
		return 0, false
	}
	return max(busiest.Load, s.Eta(a.Beta*s.process.steadyState(s.System, a.truth).busiest())), true
}

// oracleSaving is the default rule's rounds over the oracle's. It is fitted, to the rows where that is least.
const oracleSaving = 2

func (Oracle) predict(s *setup, steady steadyState) prediction {
	p := Auto{}.predict(s, steady)
	p.lastLevel /= oracleSaving
	p.Rounds /= oracleSaving
	return p
}
