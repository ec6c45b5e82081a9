package graphio

import (
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
)

func TestMain(m *testing.M) {
	// Defaults only: flags on the command line still win.
	if err := errors.Join(flag.Set("rapid.seed", "7"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	m.Run()
}

const samples = "../../testdata/graphs"

// describe lists the edges of g in order as "u-v" or "u-v:w", then its isolated nodes.
func describe(g *graph.Graph) string {
	var parts []string
	for e := range g.All() {
		part := g.Name(e.U) + "-" + g.Name(e.V)
		if e.W != 1 {
			part += fmt.Sprint(":", e.W)
		}
		parts = append(parts, part)
	}
	for u := range g.Nodes() {
		if g.Degree(u) == 0 {
			parts = append(parts, "("+g.Name(u)+")")
		}
	}
	return strings.Join(parts, " ")
}

// A reading is a file and what must come of it: a result or an error, and, with
// a result, exactly the warnings listed.
type reading struct {
	name, file, in string
	opts           Options
	want, err      string
	warns          []string
}

func (r reading) check(t *testing.T, read func(Options) (string, error)) {
	t.Helper()
	var warnings []string
	r.opts.Warn = func(w string) { warnings = append(warnings, w) }
	got, err := read(r.opts)
	if r.err != "" {
		require.ErrorContains(t, err, r.err, "read as %q", got)
		assert.NotContains(t, err.Error(), "\n")
		return
	}
	require.NoError(t, err)
	assert.Equal(t, r.want, got)
	require.Len(t, warnings, len(r.warns))
	for i, want := range r.warns {
		assert.Contains(t, warnings[i], want)
	}
}

func checkGraphs(t *testing.T, readings []reading) {
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			r.check(t, func(opts Options) (string, error) {
				g, err := Read(t.Context(), strings.NewReader(r.in), "g"+r.file, opts)
				if err != nil {
					return "", err
				}
				return describe(g), nil
			})
		})
	}
}

func warns(parts ...string) []string { return parts }

func mustRead(t testing.TB, in string) *graph.Graph {
	g, err := Read(t.Context(), strings.NewReader(in), "g", Options{})
	require.NoError(t, err)
	return g
}

func tempFile(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func gzipped(content string) string {
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	_, _ = z.Write([]byte(content)) // a bytes.Buffer does not fail
	_ = z.Close()
	return packed.String()
}
