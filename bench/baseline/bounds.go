package baseline

import (
	"context"
	"math"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver/exact"
)

// Bounds enclose the nonzero eigenvalues of a Laplacian. Their ratio High/Low is
// the condition number K.
type Bounds struct{ Low, High float64 }

// APriori returns the bounds that Tutunov et al. can assume without knowing the
// spectrum: High = 2·d_max and K = n³·w_max/w_min.
func APriori(g *graph.Graph) Bounds {
	spread := 1.0
	if g.Weighted() {
		lightest := math.Inf(1)
		heaviest := 0.0
		for e := range g.All() {
			lightest = min(lightest, e.W)
			heaviest = max(heaviest, e.W)
		}
		spread = heaviest / lightest
	}
	n := float64(g.Nodes())
	high := 2 * g.MaxDegree()
	return Bounds{Low: high / (n * n * n * spread), High: high}
}

// Measured returns the true spectrum as the referee finds it, widened by twice the
// referee's tolerance. Its estimates lie inside the spectrum, and on an
// ill-conditioned graph even that little would make the iteration diverge.
func Measured(ctx context.Context, referee *exact.Solver) (Bounds, error) {
	const margin = 2e-3
	low, high, err := referee.Spectrum(ctx)
	if err != nil {
		return Bounds{}, err
	}
	return Bounds{Low: low * (1 - margin), High: high * (1 + margin)}, nil
}

// Rounds returns the round from which [Chebyshev] on these bounds is sure to keep
// the relative 2-norm error of its centred potentials within eps, for 0 < eps < 1.
// It is about ½·√K·ln(2/eps). The error oscillates, so this tells how long a run
// must be watched; it is no measurement.
func (b Bounds) Rounds(eps float64) float64 {
	return max(1, math.Ceil(math.Acosh(1/eps)/(2*math.Atanh(math.Sqrt(b.Low/b.High)))))
}
