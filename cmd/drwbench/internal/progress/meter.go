// Package progress tells the user how long work is coming along: with a bar on a
// terminal, and with an occasional plain line anywhere else.
//
// Reporting only records the numbers. A goroutine, which lives from the first
// report until [Meter.Clear], shows them on a clock of its own. Write errors are
// ignored, since work should not fail for want of a bar.
package progress

import (
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/drw/drw/internal/output"
)

const tick = 100 * time.Millisecond

// A display is one way of showing progress. The Meter serialises its calls.
type display interface {
	// show is offered the present phase at each tick of work that began at start.
	show(p phase, start time.Time)
	say(line string)
	erase()
}

// A Meter shows the progress of one phase of work at a time. It is safe for
// concurrent use. A nil Meter is silent.
type Meter struct {
	mu      sync.Mutex
	display display
	phase   phase
	work    *work // nil when idle
}

// A work is a run of phases with no Clear between them.
type work struct {
	start         time.Time
	stop, stopped chan struct{}
}

// New returns a Meter that writes to w.
func New(w io.Writer) *Meter {
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		return &Meter{display: &bar{w: w, columns: func() int { return columns(f) }}}
	}
	return &Meter{display: &journal{w: w}}
}

// columns returns the present width of a terminal.
func columns(f *os.File) int {
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// Update reports that the named phase has done so many units out of total. The
// total is 0 if unknown, and may be a forecast that done passes. If done falls,
// the rate is measured afresh. The unit "bytes" is shown as kB, MB and so on.
func (m *Meter) Update(phase, unit string, done, total int64) {
	if m == nil {
		return
	}
	phase = output.ShowLine(phase)
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.work == nil || phase != m.phase.name || unit != m.phase.unit {
		m.phase = newPhase(phase, unit, done)
	}
	m.phase.advance(done, total)
	if m.work == nil {
		m.work = &work{start: time.Now(), stop: make(chan struct{}), stopped: make(chan struct{})}
		go m.watch(m.work)
	}
}

// Begin starts a phase that has no count. It is shown with the time it has taken.
func (m *Meter) Begin(phase string) { m.Update(phase, "", 0, 0) }

// Awaited reports whether the present work has gone on for long enough that someone may be waiting for it.
func (m *Meter) Awaited() bool {
	if m == nil {
		return false
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.work != nil && time.Since(m.work.start) >= time.Second
}

// Say prints a line, above the bar if there is one. It adds the newline.
func (m *Meter) Say(line string) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.display.say(output.ShowLine(line))
}

// Clear ends the present phase, erases the bar and waits for the Meter's
// goroutine to end. The Meter can be used again.
func (m *Meter) Clear() {
	if m == nil {
		return
	}
	m.mu.Lock()
	w := m.work
	m.work = nil
	m.display.erase()
	m.mu.Unlock()
	if w != nil {
		close(w.stop)
		<-w.stopped
	}
}

// watch offers the phase to the display at every tick until w is stopped.
func (m *Meter) watch(w *work) {
	defer close(w.stopped)
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for {
		select {
		case <-w.stop:
			return
		case <-ticker.C:
			m.mu.Lock()
			if m.work == w { // or Clear took the lock first
				m.display.show(m.phase, w.start)
			}
			m.mu.Unlock()
		}
	}
}
