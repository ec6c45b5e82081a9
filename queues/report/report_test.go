package report

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/queues"
)

func TestARulesStudyHasTheUsualFiles(t *testing.T) {
	g := testkit.Topology(t, "path", 3, 0).Graph
	forward := queues.RuleFunc(func(h *queues.Hop) int { return h.Node + 1 })
	study, err := queues.New(t.Context(), g, []float64{1, 0, 0}, 2, queues.Options{Rule: func() queues.Rule { return forward }, Betas: []float64{1}, Seeds: 2, Rounds: 100})
	require.NoError(t, err)
	rates, err := study.Run(t.Context())
	require.NoError(t, err)
	s := New(g, study, rates)

	for want, write := range map[string]func(io.Writer) error{
		"\n1,,true,true,true,2,":  s.WriteRates,
		"\n1,0,1,1,1,true,2,1,\n": s.WriteNodes,
		"\n1,1,400,1,true\n":      s.WriteLengths,
		"\n1,2,200,1,true\n":      s.WriteDelays,
	} {
		var file strings.Builder
		require.NoError(t, write(&file))
		assert.Contains(t, file.String(), want)
	}
	assert.Contains(t, s.Text(), "delay p99")

	figure := filepath.Join(t.TempDir(), "study.svg")
	require.NoError(t, s.Plot(figure))
	drawn, err := os.ReadFile(figure)
	require.NoError(t, err)
	assert.Contains(t, string(drawn), "Mean delay")
	assert.NotContains(t, string(drawn), "exact")
	assert.NotContains(t, string(drawn), "bottleneck")
}
