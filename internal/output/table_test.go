package output

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOneDeclarationGivesTextCSVAndJSON(t *testing.T) {
	type town struct {
		name   string
		people int
		height float64
	}
	table := Table[town]{
		Name("name", func(r town) string { return r.name }).Titled("town"),
		Int("people", func(r town) int { return r.people }).Titled("people").When(func(r town) bool { return r.people > 0 }),
		Float("height", func(r town) float64 { return r.height }),
		Interval("depth", func(r town) (mean, low, high float64) { return -r.height, -r.height - 1, -r.height + 1 }).Titled("depth"),
		Remark("size", func(r town) string { return Counted(r.people, "soul") }),
		Group("more", Bool("high", func(r town) bool { return r.height > 2 })),
		Word("kind", func(town) string { return "town" }).NotInCSV(),
	}
	rows := []town{{"=<a>", 12000, 2.5}, {"b\n", 0, math.NaN()}}

	var csv strings.Builder
	require.NoError(t, table.WriteCSV(&csv, slices.Values(rows)))
	assert.Equal(t, "name,people,height,depth,depth_low,depth_high\n'=<a>,12000,2.5,-2.5,-3.5,-1.5\n\"b\n\",,,,,\n", csv.String())
	assert.Equal(t, `[{"name":"=<a>","people":12000,"height":2.5,"depth":{"mean":-2.5,"low":-3.5,"high":-1.5},"more":{"high":true},"kind":"town"},`+
		`{"name":"b\n","height":null,"depth":null,"more":{"high":false},"kind":"town"}]`, string(table.JSON(rows)))
	assert.Equal(t, ""+
		"   town  people       depth          size\n"+
		"   =<a>  12,000  -2.5 ± 1.0  12,000 souls\n"+
		`  "b\n"                   -       0 souls`+"\n", table.Text(rows))
}
