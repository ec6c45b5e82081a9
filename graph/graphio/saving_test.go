package graphio

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// saveTable saves a header, which may be nil, and some rows with any separator, decimal
// mark, title, empty rows, letter case and line end.
func saveTable(t *rapid.T, header []string, rows [][]string) string {
	sep := rapid.SampledFrom([]string{" ", "\t", ",", ", ", ";", "|"}).Draw(t, "separator")
	quoteAll := rapid.Bool().Draw(t, "quotes")
	decimalComma := rapid.Bool().Draw(t, "decimal comma")
	line := func(fields []string) string {
		fields = slices.Clone(fields)
		for i, field := range fields {
			number := text.IsNumber(field)
			if decimalComma && number {
				field = strings.Replace(field, ".", ",", 1)
			}
			if quoteAll || strings.Contains(field, sep[:1]) || sep == " " && !number && (field == "" || strings.Contains(field, ",")) {
				field = `"` + field + `"`
			}
			fields[i] = field
		}
		return strings.Join(fields, sep) + "\n" + rapid.SampledFrom([]string{"", "", "\n", sep + sep + "\n", "# note\n"}).Draw(t, "gap")
	}
	titles := []string{"", "Network\n", "Measurements that the county and its two towns made from May 2020 to the end of June\n\n"}
	if header != nil {
		titles = append(titles, "My network\n", "Links by region, as of May\n")
	}
	file := rapid.SampledFrom(titles).Draw(t, "title")
	if header != nil {
		file += line(header)
	}
	for _, row := range rows {
		file += line(row)
	}
	return strings.ReplaceAll(file, "\n", rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line end"))
}

func drawHeader(t *rapid.T, headers ...string) []string {
	recase := rapid.SampledFrom([]func(string) string{strings.ToLower, strings.ToUpper, strings.Clone}).Draw(t, "case")
	if header := rapid.SampledFrom(headers).Draw(t, "header"); header != "" {
		return strings.Fields(recase(header))
	}
	return nil
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

var (
	ordinaryNames   = rapid.OneOf(rapid.StringMatching(`[B-M][aeé]{2,3}(,? [A-Z]\.)?`), rapid.StringMatching(`[1-9]\d{0,11}`))
	ordinaryWeights = rapid.SampledFrom([]float64{1, 0.5, 12.25})
)

func TestTheWayEdgesAreSavedDoesNotMatter(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		g := drawGraph(t, rapid.SampledFrom([]*rapid.Generator[string]{nil, ordinaryNames}).Draw(t, "naming"), ordinaryWeights)
		if g.Edges() < 3 || strings.Contains(describe(g), "(") {
			return
		}
		var rows [][]string
		for e := range g.All() {
			if rapid.Bool().Draw(t, "reversed") {
				e.U, e.V = e.V, e.U
			}
			rows = append(rows, []string{g.Name(e.U), g.Name(e.V), decimal(e.W)})
		}
		header := drawHeader(t, "", "Source Target Weight", "From To W", "Node1 Node2 Conductance")
		file := saveTable(t, header, rapid.Permutation(rows).Draw(t, "rows"))
		back, err := Read(context.Background(), strings.NewReader(file), "", Options{})
		// Three rows without a header may form a square, and a few more may count themselves.
		if _, asked := errors.AsType[*QuestionError](err); asked && header == nil && len(rows) < 5 {
			return
		}
		require.NoError(t, err, "%q", file)
		require.Equal(t, describe(g), describe(back), "%q", file)
	})
}

// Small whole numbers are the likeliest to fall into the form of counts, a header or a matrix.
func TestASmallListIsReadAsItIsOrAskedAbout(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 9))
	for range 3000 {
		sep, columns, first := []string{" ", ","}[rng.IntN(2)], 2+rng.IntN(2), rng.IntN(2)
		file := ""
		for range 1 + rng.IntN(6) {
			row := []string{strconv.Itoa(first + rng.IntN(4)), strconv.Itoa(first + rng.IntN(4)), strconv.Itoa(1 + rng.IntN(4))}
			file += strings.Join(row[:columns], sep) + "\n"
		}
		want, err := Read(t.Context(), strings.NewReader(file), "", withFlags(t, Options{}, "-format edges -header no -end-columns 1,2 -directions sum"))
		require.NoError(t, err, "%q", file)
		got, err := Read(t.Context(), strings.NewReader(file), "", Options{Directions: SumDirections})
		if _, asked := errors.AsType[*QuestionError](err); !asked {
			require.NoError(t, err, "%q", file)
			require.Equal(t, describe(want), describe(got), "%q", file)
		}
	}
}

func TestTheWayAMatrixIsSavedDoesNotMatter(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		g := drawGraph(t, rapid.StringMatching(`[B-M][aeé]{2,3}`), ordinaryWeights)
		named := g.Nodes() < 5 || rapid.Bool().Draw(t, "names")
		if g.Nodes() < 2 {
			return
		}
		var header []string
		rows := make([][]string, g.Nodes())
		if named {
			header = []string{rapid.SampledFrom([]string{"", "node"}).Draw(t, "corner")}
		} else {
			g, _ = g.WithLabels(graph.Numbered(0, g.Nodes())) // there are as many
		}
		for u := range rows {
			if named {
				header, rows[u] = append(header, g.Name(u)), []string{g.Name(u)}
			}
			for v := range rows {
				rows[u] = append(rows[u], decimal(g.Weight(u, v)))
			}
		}
		file := saveTable(t, header, rows)
		back, err := Read(context.Background(), strings.NewReader(file), "", Options{})
		require.NoError(t, err, "%q", file)
		require.Equal(t, describe(g), describe(back), "%q", file)
	})
}

func TestTheWayPointsAreSavedDoesNotMatter(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		coordinate := func() string { return decimal(float64(rapid.IntRange(-900, 900).Draw(t, "c"))/4 + 1000) }
		prefix := rapid.SampledFrom([]string{"", "mote"}).Draw(t, "prefix")
		clean := "id,x,y\n"
		var rows [][]string
		for u := range rapid.IntRange(3, 9).Draw(t, "n") {
			rows = append(rows, []string{prefix + strconv.Itoa(u+1), coordinate(), coordinate()})
			clean += strings.Join(rows[u], ",") + "\n"
		}
		file := saveTable(t, drawHeader(t, "", "id x y", "Node Easting Northing", "Nr Rechts Hoch"), rows)
		want, err := joinPoints(context.Background(), clean, Radio{Range: 150}, Options{})
		require.NoError(t, err)
		got, err := joinPoints(context.Background(), file, Radio{Range: 150}, Options{})
		require.NoError(t, err, "%q", file)
		require.Equal(t, describe(want)+places(want), describe(got)+places(got), "%q", file)
	})
}

func TestTheWayAVectorIsSavedDoesNotMatter(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		named := rapid.Bool().Draw(t, "names")
		naming, headers := ordinaryNames, []string{"", "Node Value", "Id Demand"}
		if !named {
			naming, headers = nil, []string{"", "b", "Value"}
		}
		g := drawGraph(t, naming, ordinaryWeights)
		want := make([]float64, g.Nodes())
		var rows [][]string
		for u := range want {
			want[u] = rapid.SampledFrom([]float64{-1.5, 0, 2, 0.25}).Draw(t, "value")
			if u == 0 {
				want[u] = -0.5 // the sink
			}
			rows = append(rows, []string{decimal(want[u])})
			if named {
				rows[u] = []string{g.Name(u), rows[u][0]}
			}
		}
		file := saveTable(t, drawHeader(t, headers...), rows)
		got, err := scan(context.Background(), text.Source{Reader: strings.NewReader(file), Size: -1}, Options{}, func(s *text.Scanner) ([]float64, error) {
			return format.ReadVector(s, g, false)
		})
		require.NoError(t, err, "%q", file)
		require.Equal(t, fmt.Sprint(want), fmt.Sprint(got), "%q", file)
	})
}
