package progress

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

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

// onTerminal runs a test on a fake clock, where it fails if a goroutine outlives Clear.
func onTerminal(t *testing.T, columns int, test func(*testing.T, *Meter, *screen)) {
	synctest.Test(t, func(t *testing.T) {
		s := newScreen(columns)
		m := &Meter{display: &bar{w: s, columns: func() int { return columns }}}
		defer m.Clear()
		test(t, m, s)
	})
}

func TestQuickWorkShowsNothing(t *testing.T) {
	onTerminal(t, 80, func(t *testing.T, m *Meter, s *screen) {
		for range 3 {
			m.Begin("loading")
			s.after(499 * time.Millisecond)
			m.Clear()
		}
		s.after(time.Minute)
		assert.Zero(t, s.written)
	})
}

func TestBarFollowsTheWorkAndLeavesNoDebris(t *testing.T) {
	onTerminal(t, 80, func(t *testing.T, m *Meter, s *screen) {
		m.Update("β=0.5", "rounds", 0, 8000)
		s.after(time.Second)
		m.Update("β=0.5", "rounds", 4000, 8000)
		const line = "β=0.5  50% |█████     | 4k of 8k rounds, 2k rounds/s, 2s left"
		assert.Equal(t, line, s.after(time.Second))
		m.Say("warning")
		assert.Equal(t, "warning\n"+line, s.after(0))
		m.Begin("verifying")
		assert.Equal(t, "warning\nverifying: 0s so far", s.after(tick))
		assert.Equal(t, "warning\nverifying: 1m05s so far", s.after(65*time.Second))
		m.Clear()
		m.Say("done")
		assert.Equal(t, "warning\ndone\n", s.after(time.Minute))
	})
}

func TestShortPhasesAddUp(t *testing.T) {
	onTerminal(t, 80, func(t *testing.T, m *Meter, s *screen) {
		m.Begin("first")
		s.after(300 * time.Millisecond)
		m.Update("second", "pairs", 0, 9)
		assert.Equal(t, "second   0% |          | 0 of 9 pairs, 0s so far", s.after(300*time.Millisecond))
	})
}

func TestBarNeverWraps(t *testing.T) {
	for columns := 1; columns < 130; columns++ {
		onTerminal(t, columns, func(t *testing.T, m *Meter, s *screen) {
			const name = "reading 道路\nnetwork.txt"
			m.Update(name, "bytes", 0, 3e9)
			m.Update(name, "bytes", 1e9, 3e9)
			shown := s.after(time.Second)
			assert.NotContains(t, shown, "\n")
			assert.Less(t, cells(shown), columns)
			if columns > 12 {
				assert.True(t, strings.HasSuffix(shown, "2s left"), shown)
			}
			m.Clear()
			assert.Empty(t, s.after(0))
		})
	}
}

func TestPlainLinesAreOccasional(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScreen(200)
		m := New(s)
		defer m.Clear()
		m.Update("reading", "bytes", 0, 100e6)
		m.Update("reading", "bytes", 10e6, 100e6)
		assert.Empty(t, s.after(5*time.Second-tick))
		const first = "reading: 10 MB of 100 MB (10%), 2 MB/s, 45s left\n"
		assert.Equal(t, first, s.after(tick))
		m.Clear()
		m.Begin("verifying")
		assert.Equal(t, first, s.after(30*time.Second-tick))
		assert.Equal(t, first+"verifying: 30s so far\n", s.after(tick))
	})
}

func TestConcurrentUse(t *testing.T) {
	onTerminal(t, 80, func(t *testing.T, m *Meter, s *screen) {
		var wg sync.WaitGroup
		for worker := range 4 {
			wg.Go(func() {
				for i := range int64(50) {
					m.Update(fmt.Sprint("worker ", worker), "steps", i, 50)
					time.Sleep(tick)
					if i%10 == 9 {
						m.Say("note")
						m.Clear()
					}
				}
			})
		}
		wg.Wait()
		assert.Equal(t, strings.Repeat("note\n", 20), s.after(time.Minute))
	})
}

func TestNilMeterIsSilent(t *testing.T) {
	assert.NotPanics(t, func() {
		var m *Meter
		m.Begin("a")
		m.Update("a", "b", 1, 2)
		m.Say("c")
		m.Clear()
	})
}

func BenchmarkUpdate(b *testing.B) {
	m := New(io.Discard)
	defer m.Clear()
	b.ReportAllocs()
	for done := int64(0); b.Loop(); done++ {
		m.Update("solving", "rounds", done, 1<<40)
	}
}
