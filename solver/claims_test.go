package solver

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver/exact"
)

// These tests hold the simulation to the paper's claims, and keep the evidence
// for the places where docs/claims.md leaves the paper.

func TestEtaIsLinearInBetaUntilAQueueSaturates(t *testing.T) {
	g := testkit.Topology(t, "grid", 16, 0.5).Graph
	b := unit(t, g, 0, 15)
	critical := 0.0
	for u, x := range solve(t, g, b, Options{Process: Exact}).Potential {
		critical = max(critical, x*g.Degree(u))
	}
	critical = 1 / critical
	for _, load := range []float64{0.1, 0.4, 0.9, 1.5} {
		r := solve(t, g, b, Options{Beta: load * critical, Rounds: int64(2e4 / load / critical)})
		assert.InEpsilon(t, min(load, 1), lastSample(r).MaxEta, 0.04)
		assert.Equal(t, load < 1, !r.Unstable && r.Check.L2 < 0.04, "η/β is the same potential at every stable rate")
	}
}

func TestRateOfTheSpectralBoundIsStable(t *testing.T) {
	for _, name := range []string{"path", "star", "complete", "binary-tree", "barbell", "rgg"} {
		instance := testkit.Topology(t, name, 15, 0.5)
		g, b := instance.Graph, unit(t, instance.Graph, instance.Source, instance.Sink)
		referee, err := exact.New(t.Context(), g, exact.Options{})
		require.NoError(t, err)
		gap, _, err := referee.Spectrum(t.Context())
		require.NoError(t, err)
		bound := gap / (2 * g.MaxDegree())

		r := solve(t, g, b, Options{Beta: bound, Rounds: int64(2000 / bound)})
		assert.True(t, lastSample(r).MaxEta < 0.99 && r.Queued < r.Injected/20, "%s: β* is under λ₂/(2·d_max)", name)
	}
}

// DRW-Compute stops a node at the first round in which its estimate rises by at most ε.
func TestPrintedStoppingRuleStopsFarTooEarly(t *testing.T) {
	g := testkit.Topology(t, "grid", 256, 0).Graph
	const beta, sink = 1.0 / 32, 255
	stopped, atFirstSend := map[int]float64{}, 0
	previous := make([]float64, sink)
	e, err := engine.New(g, engine.Options{Observer: func(e *engine.Engine) {
		for u := range sink {
			eta := float64(e.Sent(u)) / float64(e.Totals().Rounds)
			if _, done := stopped[u]; !done && 0 < eta-previous[u] && eta-previous[u] <= 0.1 {
				stopped[u] = eta
				if e.Sent(u) == 1 {
					atFirstSend++
				}
			}
			previous[u] = eta
		}
	}})
	require.NoError(t, err)
	require.NoError(t, e.Start(engine.Process{Sources: []engine.Source{{Node: 0, Rate: beta}}, Sink: sink, Seed: 1}))
	require.NoError(t, e.Run(t.Context(), 5000))
	require.Len(t, stopped, sink)

	var got, want []float64
	for u, x := range solve(t, g, unit(t, g, 0, sink), Options{Process: Exact}).Potential[:sink] {
		got, want = append(got, stopped[u]), append(want, beta*x*g.Degree(u))
	}
	t.Logf("%d of %d nodes stop at their first send; median η %.2g against a true %.2g", atFirstSend, sink, median(got), median(want))
	assert.True(t, median(got) < median(want)/10)
}

// At a low rate the theorem's window holds too few packets, however long the burn-in.
func TestTheoremWindowIgnoresTheRate(t *testing.T) {
	testkit.Slow(t)
	const runs = 12
	g := testkit.Graph(t, 3, [3]float64{0, 1, 1}, [3]float64{1, 2, 1.0 / 100})
	missed := 0
	for seed := range uint64(runs) {
		r := solve(t, g, unit(t, g, 0, 2), Options{Stop: StopTheorem, Kappa: 0.3, Seed: seed})
		if !r.Check.Passed {
			missed++
		}
	}
	t.Logf("%d of %d runs missed ε = 0.1", missed, runs)
	assert.Greater(t, missed, runs/4)
}
