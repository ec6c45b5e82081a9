package output

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyTheWholeIsAHundredPercent(t *testing.T) {
	for share, want := range map[float64]string{1: "100%", 0.99996: "99.996%", 1 - 4e-12: "99.9999999996%", 0.71414: "71.41%", 0: "0%"} {
		assert.Equal(t, want, Percent(share))
	}
}
