package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cheggaaa/pb/v3"

	"github.com/drw/drw/internal/job"

	"github.com/stretchr/testify/assert"
)

// A screen is a terminal that knows the carriage return and the newline, and wraps.
type screen struct {
	mu              sync.Mutex
	columns, cursor int
	lines           [][]rune
	written         int
}

func newScreen(columns int) *screen { return &screen{columns: columns, lines: [][]rune{nil}} }

func (s *screen) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.written += len(p)
	for _, r := range string(p) {
		if r == '\n' || r != '\r' && s.cursor == s.columns {
			s.lines, s.cursor = append(s.lines, nil), 0
		}
		switch line := &s.lines[len(s.lines)-1]; {
		case r == '\r' || r == '\n':
			s.cursor = 0
		case s.cursor < len(*line):
			(*line)[s.cursor] = r
			s.cursor++
		default:
			*line = append(*line, r)
			s.cursor++
		}
	}
	return len(p), nil
}

// after lets time pass and returns what is then on the screen.
func (s *screen) after(d time.Duration) string {
	time.Sleep(d)
	synctest.Wait()
	s.mu.Lock()
	defer s.mu.Unlock()
	lines := make([]string, len(s.lines))
	for i, line := range s.lines {
		lines[i] = strings.TrimRight(string(line), " ")
	}
	return strings.Join(lines, "\n")
}

// onTerminal runs a test on a fake clock, where it fails if a goroutine outlives clear.
func onTerminal(t *testing.T, columns int, test func(*testing.T, *meter, *screen)) {
	synctest.Test(t, func(t *testing.T) {
		s := newScreen(columns)
		m := &meter{w: s, columns: func() int { return columns }}
		defer m.clear()
		test(t, m, s)
	})
}

func TestQuickWorkShowsNothing(t *testing.T) {
	onTerminal(t, 80, func(t *testing.T, m *meter, s *screen) {
		for range 3 {
			m.begin("loading")
			s.after(499 * time.Millisecond)
			m.clear()
		}
		s.after(time.Minute)
		assert.Zero(t, s.written)
	})
}

func TestBarFollowsTheWorkAndLeavesNoDebris(t *testing.T) {
	onTerminal(t, 80, func(t *testing.T, m *meter, s *screen) {
		m.update(job.Progress{Phase: "β=0.5", Unit: "rounds", Done: 0, Total: 8000})
		s.after(time.Second)
		m.update(job.Progress{Phase: "β=0.5", Unit: "rounds", Done: 4000, Total: 8000})
		const line = "β=0.5  50% |████████████           | 2 s left, 4k of 8k rounds, 2k/s"
		assert.Equal(t, line, s.after(time.Second))
		m.say("warning")
		assert.Equal(t, "warning\n"+line, s.after(0))
		m.begin("verifying")
		assert.Equal(t, "warning\nverifying: 0 s so far", s.after(tick))
		assert.Equal(t, "warning\nverifying: 65 s so far", s.after(65*time.Second))
		m.clear()
		m.say("done")
		assert.Equal(t, "warning\ndone\n", s.after(time.Minute))
	})
}

func TestShortPhasesAddUp(t *testing.T) {
	onTerminal(t, 80, func(t *testing.T, m *meter, s *screen) {
		m.begin("first")
		s.after(300 * time.Millisecond)
		m.update(job.Progress{Phase: "second", Unit: "pairs", Done: 0, Total: 9})
		assert.Equal(t, "second   0% |                      | 0 s so far, 0 of 9 pairs", s.after(300*time.Millisecond))
	})
}

func TestBarNeverWraps(t *testing.T) {
	for columns := 1; columns < 130; columns++ {
		onTerminal(t, columns, func(t *testing.T, m *meter, s *screen) {
			const name = "reading 道路\nnetwork.txt"
			m.update(job.Progress{Phase: name, Unit: "bytes", Done: 0, Total: 3e9})
			m.update(job.Progress{Phase: name, Unit: "bytes", Done: 1e9, Total: 3e9})
			shown := s.after(time.Second)
			assert.NotContains(t, shown, "\n")
			assert.Less(t, pb.CellCount(shown), columns)
			if columns > 45 {
				assert.Contains(t, shown, "2 s left")
			}
			m.clear()
			assert.Empty(t, s.after(0))
		})
	}
}

func TestPlainLinesAreOccasional(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScreen(200)
		m := newMeter(s)
		defer m.clear()
		m.update(job.Progress{Phase: "reading", Unit: "bytes", Done: 0, Total: 100e6})
		m.update(job.Progress{Phase: "reading", Unit: "bytes", Done: 10e6, Total: 100e6})
		assert.Empty(t, s.after(5*time.Second-tick))
		const first = "reading: 45 s left, 10M of 100M bytes, 2M/s\n"
		assert.Equal(t, first, s.after(tick))
		m.clear()
		m.begin("verifying")
		assert.Equal(t, first, s.after(30*time.Second-tick))
		assert.Equal(t, first+"verifying: 30 s so far\n", s.after(tick))
	})
}

func TestConcurrentUse(t *testing.T) {
	onTerminal(t, 80, func(t *testing.T, m *meter, s *screen) {
		var wg sync.WaitGroup
		for worker := range 4 {
			wg.Go(func() {
				for i := range int64(50) {
					m.update(job.Progress{Phase: fmt.Sprint("worker ", worker), Unit: "steps", Done: i, Total: 50})
					time.Sleep(tick)
					if i%10 == 9 {
						m.say("note")
						m.clear()
					}
				}
			})
		}
		wg.Wait()
		assert.Equal(t, strings.Repeat("note\n", 20), s.after(time.Minute))
	})
}

func TestFacts(t *testing.T) {
	for name, c := range map[string]struct {
		unit   string
		counts []int64 // a hundred seconds apart
		total  int64
		want   string
	}{
		"unknown total": {"rounds", []int64{0, 123456}, 0, "100 s so far, 123.4k rounds, 1.2k/s"},
		"resumed":       {"rounds", []int64{9000, 9100}, 20000, "3.03 hours left, 9.1k of 20k rounds, 1/s"},
		"restarted":     {"rounds", []int64{0, 900, 100, 300}, 400, "50 s left, 300 of 400 rounds, 2/s"},
		"overdue":       {"rounds", []int64{0, 500}, 400, "100 s so far, 500 rounds (past the forecast), 5/s"},
		"stalled":       {"trees", []int64{3, 3}, 10, "100 s so far, 3 of 10 trees"},
		"slow":          {"trees", []int64{0, 5}, 10000, "2.31 days left, 5 of 10k trees"},
		"endless":       {"trees", []int64{0, 1}, math.MaxInt64, "over a billion years left, 1 of 9.2E trees"},
	} {
		synctest.Test(t, func(t *testing.T) {
			m := newMeter(io.Discard)
			defer m.clear()
			for i, done := range c.counts {
				time.Sleep(time.Duration(min(i, 1)) * 100 * time.Second)
				m.update(job.Progress{Unit: c.unit, Done: done, Total: c.total})
			}
			assert.Equal(t, c.want, m.facts(), name)
		})
	}
}
