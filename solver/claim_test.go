package solver_test

import (
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/solver"
)

func TestACheckpointBelongsToOneRun(t *testing.T) {
	g, b := testkit.Topology(t, "path", 3, 0).Graph, []float64{1, 0, -1}
	path := filepath.Join(t.TempDir(), "run.ckpt")
	second, err := solver.New(g, solver.Options{Checkpoint: path, Seed: 2})
	require.NoError(t, err)
	plan, err := second.Plan(t.Context(), b)
	require.NoError(t, err)
	list, err := second.PlanPairs(t.Context(), [][2]int{{0, 2}})
	require.NoError(t, err)

	var refusals [4]error
	intrude := sync.OnceFunc(func() {
		_, refusals[0] = solver.Solve(t.Context(), g, b, solver.Options{Checkpoint: path, Seed: 2})
		_, refusals[1] = plan.Run(t.Context())
		_, refusals[2] = second.Resistances(t.Context(), [][2]int{{0, 2}})
		_, refusals[3] = list.Run(t.Context())
	})
	_, err = solver.Solve(t.Context(), g, b, solver.Options{Checkpoint: path, Progress: func(solver.Progress) { intrude() }})
	require.NoError(t, err)
	for _, err := range refusals {
		assert.ErrorContains(t, err, "in use by another run")
	}
	_, err = solver.Solve(t.Context(), g, b, solver.Options{Checkpoint: path})
	assert.NoError(t, err)
}
