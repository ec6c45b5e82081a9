package table

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// version1 is what testdata/v1 holds. Those files never change.
var version1 = []Cell{{
	ID: ID{Grid, DRW, 256, 1}, Params: Params{0.1, 0.1}, MaxRounds: 1e11, Nodes: 256, Edges: 480, MaxDegree: 4,
	Measurement: Measurement{Rounds: 4871, Messages: 192811, ModelTime: 19484, Error: 0.0868533265541461, Search: &Search{
		Beta: 0.03125, Halvings: 4, GuaranteedRounds: 77936, LevelRounds: 77936, TotalRounds: 92602, TotalMessages: 5432069,
		HittingTime: 1732.089482194878, TheoremRounds: 4016248.8240638366,
	}},
	Seconds: 0.107770813, Workers: 2, Program: "(devel)",
}, {
	ID: ID{Path, Tutunov, 32, 1}, Params: Params{0.1, 0.1}, MaxRounds: 1e11, Nodes: 32, Edges: 31, MaxDegree: 2,
	Measurement: Measurement{Rounds: 260, Messages: 16120, ModelTime: 520, Error: 0.09717760220598608},
	Seconds:     0.00021795699999999977, Workers: 1, Program: "(devel)",
}}

func TestVersion1Opens(t *testing.T) {
	cells, err := Folder("testdata/v1").Load()
	require.NoError(t, err)
	assert.Equal(t, version1, cells)
}

// filled returns a new folder with the two cells, and the text of the first.
func filled(t *testing.T) (Folder, string) {
	f := Folder(t.TempDir())
	require.NoError(t, f.Create())
	for _, c := range version1 {
		require.NoError(t, f.Save(c))
	}
	text, err := os.ReadFile(f.Path(version1[0].ID))
	require.NoError(t, err)
	return f, string(text)
}

func TestLoadIgnoresWhiteSpaceAndOtherFiles(t *testing.T) {
	f, text := filled(t)
	require.NoError(t, os.WriteFile(f.Path(version1[0].ID), []byte(strings.ReplaceAll(text, "\n", "\r\n")), 0o666))
	require.NoError(t, os.WriteFile(f.Checkpoint(ID{Star, DRW, 16, 1}), nil, 0o666))
	cells, err := f.Load()
	require.NoError(t, err)
	assert.Equal(t, version1, cells)
}

func TestDamageIsRefusedByName(t *testing.T) {
	f, text := filled(t)
	path := f.Path(version1[0].ID)
	other, err := os.ReadFile(f.Path(version1[1].ID))
	require.NoError(t, err)
	var hollow strings.Builder
	require.NoError(t, encode(&hollow, Cell{ID: version1[0].ID, Nodes: 256}))
	for damaged, cause := range map[string]string{
		"":                 "truncated",
		text[:len(text)/2]: "truncated",
		"{}":               "not a cell",
		string(other):      "holds path.tutunov.32.1",
		hollow.String():    "incomplete",

		strings.Replace(text, "4871", "4872", 1):                 "checksum",
		strings.Replace(text, `"version": 1`, `"version": 2`, 1): "version 2",
	} {
		require.NoError(t, os.WriteFile(path, []byte(damaged), 0o666))
		_, err := f.Load()
		assert.ErrorContains(t, err, path)
		assert.ErrorContains(t, err, cause)
		assert.ErrorContains(t, f.Save(version1[0]), cause)
	}
}

func TestParametersAreNeverMixed(t *testing.T) {
	f, _ := filled(t)
	c := version1[0]
	c.Kappa = 0.2
	assert.ErrorContains(t, f.Save(c), "grid.drw.256.1.json was made with -eps 0.1 -kappa 0.1, not -eps 0.1 -kappa 0.2")
	c.Seed = 2
	require.NoError(t, f.Save(c))
	_, err := f.Load()
	assert.ErrorContains(t, err, "grid.drw.256.2.json was made with -eps 0.1 -kappa 0.2")
}

func TestParseID(t *testing.T) {
	want := ID{RGGKNN, TutunovSpectrum, Million, 7}
	id, err := ParseID(want.String())
	require.NoError(t, err)
	assert.Equal(t, want, id)
	for name, cause := range map[string]string{
		"grid.drw.64": "TOPOLOGY", "torus.drw.64.1": "no topology", "grid.drw-computed.64.1": "only on the path", "grid.cg.64.1": "no solver",
		"grid.drw.2.1": "size", "grid.drw.64.-1": "seed", "grid.tutunov.64.2": "nothing random",
	} {
		_, err := ParseID(name)
		assert.ErrorContains(t, err, cause)
	}
}

func TestARivalsCellIsFinishedByItsOwnGuaranteeOrByTheLimit(t *testing.T) {
	stopped := Cell{MaxRounds: 100, Centred: &Measurement{}}
	assert.True(t, stopped.Finished(100))
	assert.False(t, stopped.Finished(101))
	assert.True(t, Cell{MaxRounds: 100, Centred: &Measurement{Rounds: 7}}.Finished(101))
	assert.False(t, Cell{MaxRounds: 100}.Finished(100))
}
