package picture

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

func grid(plots []*plot.Plot) drawing {
	return func(path string) error { return Figure{Panels: Unnamed(plots...), Columns: 2}.Save(Target{Path: path}) }
}

func TestCheck(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"a.svg", "a.PNG", "a.pdf", "a.b.Svg"} {
		assert.NoError(t, Target{Path: filepath.Join(dir, name)}.Check(nil))
	}
	for _, name := range []string{"a.eps", "png", "a.svg.gz"} {
		assert.ErrorContains(t, Target{Path: filepath.Join(dir, name)}.Check(nil), name+": the name must end in .svg, .png or .pdf")
	}
	assert.ErrorContains(t, Target{Path: filepath.Join(dir, "missing", "a.png")}.Check(nil), "missing")
}

func TestSaveLeavesGapsBlankAndEscapesText(t *testing.T) {
	const awkward = `<a href="x">&`
	d := grid([]*plot.Plot{NewPanel(awkward, "", ""), NewPanel("", "", ""), nil, NewPanel("below", "", "")})
	assert.Subset(t, d.words(t), []string{awkward, "below"})
	size := d.image(t).Bounds().Size()
	assert.InDelta(t, float64(2*panelSize.X/pixel), size.X, 1)
	assert.InDelta(t, float64(2*panelSize.Y/pixel), size.Y, 1)
}

func TestPanelsAreChosenByNameOrLetter(t *testing.T) {
	names := []string{"one", "absent", "spare", "two", "three"}
	f := Figure{Panels: named(names, NewPanel("One", "", ""), nil, NewPanel("Spare", "", ""), NewPanel("Two", "", ""), NewPanel("Three", "", "")), Remark: "unfinished"}
	f.Panels[2].Spare = true
	titles := func(chosen ...string) (titles []string) {
		panels, err := f.choose(chosen)
		require.NoError(t, err)
		for _, p := range f.titled(panels) {
			titles = append(titles, p.Title.Text)
		}
		return titles
	}
	assert.Equal(t, []string{"(a) One (unfinished)", "(b) Two", "(c) Three"}, titles())
	assert.Equal(t, []string{"(a) Three (unfinished)", "(b) Spare"}, titles("c", "spare"))
	assert.Equal(t, titles("spare"), titles("d"))
	assert.Equal(t, []string{"Two (unfinished)"}, titles("two"))
	for _, name := range []string{"absent", "e", ""} {
		_, err := f.choose([]string{name})
		assert.ErrorContains(t, err, "only one, two, three, spare")
	}
	assert.ErrorContains(t, Target{Path: "a.svg", Panels: []string{"four"}}.Check(names), `no panel "four": choose from one, absent`)
}

func TestAPageHasItsWidthAndTextThatCanBeRead(t *testing.T) {
	for width := 5.8 * vg.Centimeter; width < mostWidth; width *= 1.1 {
		p := newPage(width, panelSize, 3)
		assert.InEpsilon(t, float64(width), float64(p.width())*p.scale, 1e-9)
		assert.GreaterOrEqual(t, 9*p.scale, 7.0, "the smallest text, in points")
		assert.GreaterOrEqual(t, p.panel.X, leastPanel-1e-9)
	}
	assert.Equal(t, []int{1, 3}, []int{newPage(8.5*vg.Centimeter, panelSize, 3).columns, newPage(17.8*vg.Centimeter, panelSize, 3).columns})

	column := drawing(func(path string) error {
		return Figure{Panels: Unnamed(NewPanel("", "", ""), NewPanel("", "", ""))}.Save(Target{Path: path, Width: 3 * vg.Inch})
	})
	assert.Contains(t, string(column.bytes(t, ".svg")), `width="216pt"`)
	assert.Contains(t, string(column.bytes(t, ".pdf")), "/MediaBox [0 0 216.00 ")
	assert.InDelta(t, 3*printDPI, column.image(t).Bounds().Dx(), 3)
	assert.ErrorContains(t, Target{Path: "a.svg", Width: vg.Inch}.Check(nil), "its width is 2.54 cm")
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.svg")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	zeroOnLog := plot.New()
	zeroOnLog.X.Min, zeroOnLog.X.Max, zeroOnLog.X.Scale = 0, 1, plot.LogScale{}
	assert.ErrorContains(t, grid([]*plot.Plot{zeroOnLog})(path), "log scale")
	assert.ErrorContains(t, grid(nil)(path), "no panels")
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "old", string(data))
}

func TestSVGNamesItsImagesAndFontsProperly(t *testing.T) {
	svg := string(solution(generate(t, "grid", 4), noise(4)).bytes(t, ".svg"))
	assert.Contains(t, svg, "data:image/png;base64,iVBOR")
	assert.Contains(t, svg, "Times,serif;")
}

func TestSameInputSameBytes(t *testing.T) {
	for _, n := range []int{9, 110 * 110} {
		g := generate(t, "grid", n)
		for _, d := range []drawing{solution(g, noise(n)), tree(g, branches(g))} {
			assert.Equal(t, d.bytes(t, ".svg"), d.bytes(t, ".svg"))
			if !testing.Short() {
				assert.Equal(t, d.bytes(t, ".pdf"), d.bytes(t, ".pdf"))
				assert.Equal(t, d.bytes(t, ".png"), d.bytes(t, ".png"))
			}
		}
	}
}

// eachLarge visits each kind of picture of n nodes.
func eachLarge(t testing.TB, n int, visit func(name string, d drawing, extension string)) {
	g := generate(t, "grid", n)
	for _, extension := range []string{".svg", ".png"} {
		visit("solution"+extension, solution(g, noise(n)), extension)
		visit("tree"+extension, tree(g, branches(g)), extension)
	}
}

func TestLargeGraphsMakeSmallFiles(t *testing.T) {
	n := 1000 * 1000
	if testing.Short() {
		n = 200 * 200
	}
	eachLarge(t, n, func(name string, d drawing, extension string) {
		assert.Less(t, len(d.bytes(t, extension)), 1_000_000, name)
	})
}

func BenchmarkMillionNodes(b *testing.B) {
	eachLarge(b, 1000*1000, func(name string, d drawing, extension string) {
		b.Run(name, func(b *testing.B) {
			size := 0
			for b.Loop() {
				size = len(d.bytes(b, extension))
			}
			b.ReportMetric(float64(size), "file-bytes")
		})
	})
}
