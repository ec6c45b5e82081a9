package progress

import (
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestFacts(t *testing.T) {
	for name, c := range map[string]struct {
		unit   string
		counts []int64 // a hundred seconds apart
		total  int64
		want   string
	}{
		"unknown total": {"rounds", []int64{0, 123456}, 0, "123k rounds, 1.23k rounds/s, 1m40s so far"},
		"resumed":       {"rounds", []int64{9000, 9100}, 20000, "9.1k of 20k rounds, 1 rounds/s, 3h01m left"},
		"restarted":     {"rounds", []int64{0, 900, 100, 300}, 400, "300 of 400 rounds, 2 rounds/s, 50s left"},
		"overdue":       {"rounds", []int64{0, 500}, 400, "500 rounds (past the forecast), 5 rounds/s, 1m40s so far"},
		"stalled":       {"trees", []int64{3, 3}, 10, "3 of 10 trees, 1m40s so far"},
		"slow":          {"trees", []int64{0, 5}, 10000, "5 of 10k trees, 3 trees/min, 2d07h left"},
		"endless":       {"trees", []int64{0, 1}, math.MaxInt64, "1 of 9.22E trees, 36 trees/h, over a year left"},
		"bytes":         {"bytes", []int64{0, 999_600}, 0, "1 MB, 10 kB/s, 1m40s so far"},
	} {
		synctest.Test(t, func(t *testing.T) {
			p := newPhase("", c.unit, c.counts[0])
			for _, done := range c.counts[1:] {
				time.Sleep(100 * time.Second)
				p.advance(done, c.total)
			}
			assert.Equal(t, c.want, strings.Join(p.facts(), ", "), name)
		})
	}
}
