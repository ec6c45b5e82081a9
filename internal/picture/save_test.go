package picture

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot"
)

func grid(rows ...[]*plot.Plot) drawing {
	return func(path string) error { return Save(path, rows) }
}

func TestCheck(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"a.svg", "a.PNG", "a.pdf", "a.b.Svg"} {
		assert.NoError(t, Check(filepath.Join(dir, name)))
	}
	for _, name := range []string{"a.eps", "png", "a.svg.gz"} {
		assert.ErrorContains(t, Check(filepath.Join(dir, name)), name+": the name must end in .svg, .png or .pdf")
	}
	assert.ErrorContains(t, Check(filepath.Join(dir, "missing", "a.png")), "missing")
}

func TestSaveLeavesGapsBlankAndEscapesText(t *testing.T) {
	const awkward = `<a href="x">&`
	d := grid([]*plot.Plot{nil, NewPanel(awkward, "", "")}, []*plot.Plot{NewPanel("below", "", "")})
	assert.Subset(t, d.words(t), []string{awkward, "below"})
	size := d.image(t).Bounds().Size()
	assert.InDelta(t, float64(2*panelSize.X/pixel), size.X, 1)
	assert.InDelta(t, float64(2*panelSize.Y/pixel), size.Y, 1)
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.svg")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	zeroOnLog := plot.New()
	zeroOnLog.X.Min, zeroOnLog.X.Max, zeroOnLog.X.Scale = 0, 1, plot.LogScale{}
	assert.ErrorContains(t, grid([]*plot.Plot{zeroOnLog})(path), "log scale")
	assert.ErrorContains(t, grid()(path), "no panels")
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
