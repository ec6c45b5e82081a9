package picture

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
)

func labels(ticks []plot.Tick) (labels []string) {
	for _, tick := range ticks {
		if !tick.IsMinor() {
			labels = append(labels, tick.Label)
		}
	}
	return labels
}

func TestTickLabels(t *testing.T) {
	assert.Equal(t, []string{"−0.1", "0", "0.1", "0.2", "0.3"}, labels(roundTicks(-0.11, 0.34)))
	assert.Equal(t, []string{"0", "5×10^−8", "1×10^−7", "1.5×10^−7"}, labels(roundTicks(0, 1.6e-7)))
	assert.Equal(t, []string{"10^−1", "10^0", "10^1"}, labels(decadeTicks(0.1, 20)))
	assert.Equal(t, []string{"10^−12", "10^−9", "10^−6", "10^−3", "10^0"}, labels(decadeTicks(2e-14, 20)))
}

func TestLogAxisSpansTwoPowersOfTen(t *testing.T) {
	s := decades(plotter.XYs{{X: 300}}, func(at plotter.XY) float64 { return at.X })
	assert.InDelta(t, 2, s.lo, 0.1)
	assert.InDelta(t, 3, s.hi, 0.1)
}

// A character that the font lacks is silently left out of a PNG.
func TestFontHasEveryCharacter(t *testing.T) {
	face := font.DefaultCache.Lookup(plot.DefaultFont, 10)
	for _, word := range append(solution(generate(t, "grid", 4), noise(4)).words(t), label(-2e-7, true)) {
		for _, r := range word {
			glyph, err := face.Face.GlyphIndex(nil, r)
			require.NoError(t, err)
			assert.NotZero(t, glyph, "%q in %q", r, word)
		}
	}
}
