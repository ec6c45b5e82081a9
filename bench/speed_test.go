package bench_test

import (
	"context"
	"fmt"
	"log"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/bench"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/testkit"
)

func TestEveryConfigurationRunsAtTheOccupancyAskedFor(t *testing.T) {
	for name, occupancy := range map[string]float64{"binary-tree": 0.3, "rgg": 0.05, "grid": 0.7} {
		g := testkit.Topology(t, name, 10_000, 0).Graph
		speeds, err := bench.Speed(t.Context(), g, bench.SpeedOptions{Occupancy: occupancy, Trials: 2, TrialTime: time.Millisecond})
		require.NoError(t, err)
		for _, rate := range append(speeds.Engine, speeds.Plain) {
			assert.InEpsilon(t, occupancy, rate.Occupancy, 0.06, name)
		}
	}
}

func TestSpeedNeedsAnEdge(t *testing.T) {
	_, err := bench.Speed(t.Context(), testkit.Graph(t, 3), bench.SpeedOptions{})
	assert.ErrorContains(t, err, "no edge")
}

func ExampleSpeed() {
	g, err := graph.Complete(100_000)
	if err != nil {
		log.Fatal(err)
	}
	speeds, err := bench.Speed(context.Background(), g, bench.SpeedOptions{Trials: 1, TrialTime: 10 * time.Millisecond})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("occupancy %.1f\n", speeds.Engine[len(speeds.Engine)-1].Occupancy)
	// Output: occupancy 0.3
}
