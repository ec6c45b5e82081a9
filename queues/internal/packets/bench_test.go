package packets

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/plain"
	"github.com/drw/drw/internal/testkit"
)

// The two loops start from the same queues, with no sink, and run in turns.
func BenchmarkBesideThePlainLoop(b *testing.B) {
	g := testkit.Topology(b, "rgg", 100_000, 0).Graph
	for name, packets := range map[string]float64{"light": 0.03, "half": 0.4, "heavy": 2} { // to a node
		b.Run(name, func(b *testing.B) {
			ours, theirs := started(b, g, engine.Process{Sink: engine.NoSink}, Options{}), plain.New(g, nil, engine.NoSink, 1)
			random := rand.New(rand.NewPCG(1, 2))
			for range int(packets * float64(g.Nodes())) {
				u := random.IntN(g.Nodes())
				require.NoError(b, ours.Add(u, 1))
				theirs.Queues[u]++
			}
			var ourTime, theirTime time.Duration
			for b.Loop() {
				const rounds = 20
				began := time.Now()
				require.NoError(b, ours.Run(b.Context(), rounds))
				between := time.Now()
				for range rounds {
					theirs.Round()
				}
				ourTime, theirTime = ourTime+between.Sub(began), theirTime+time.Since(between)
			}
			ourSpeed, theirSpeed := float64(ours.Totals().Moves)/ourTime.Seconds(), float64(theirs.Moves)/theirTime.Seconds()
			b.ReportMetric(ourSpeed, "moves/s")
			b.ReportMetric(theirSpeed, "plain-moves/s")
			b.ReportMetric(ourSpeed/theirSpeed, "×plain")
		})
	}
}
