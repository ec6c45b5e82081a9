package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/cheggaaa/pb/v3"
	"github.com/dustin/go-humanize"
	"golang.org/x/term"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/output"
)

const (
	tick     = 100 * time.Millisecond
	barDelay = 500 * time.Millisecond // before which work is too quick to be worth a bar

	// Anywhere but on a terminal, progress is plain lines, few enough for the log of a long job.
	logDelay, logEvery = 5 * time.Second, 30 * time.Second
)

// barLine is the template of a phase whose total is known. The bar takes what room the words leave.
const barLine = `{{string . "phase"}} {{percent . "%3.0f%%"}} {{bar . "|" "█" "█" " " "|"}} {{string . "facts" | printf "%-40s"}}`

// A meter shows the progress of one phase of work at a time. It is safe for concurrent use.
//
// Reporting only records the numbers. A timer shows them, from the first report until the meter
// is cleared. Write errors are ignored, since work should not fail for want of a bar.
type meter struct {
	w       io.Writer
	columns func() int // of the terminal, or nil if w is none

	mu      sync.Mutex
	at      job.Progress
	first   job.Progress // of that phase, or since its count last fell
	began   time.Time    // then
	since   time.Time    // the present run of phases
	timer   *time.Timer  // nil when idle
	shown   string       // on the terminal
	lastLog time.Time
}

func newMeter(w io.Writer) *meter {
	m := &meter{w: w}
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		m.columns = func() int {
			width, _, _ := term.GetSize(int(f.Fd()))
			return cmp.Or(max(width, 0), 80)
		}
	}
	return m
}

// begin starts a phase that has no count. It is shown with the time that it has taken.
func (m *meter) begin(phase string) { m.update(job.Progress{Phase: phase}) }

// update records how far a phase has come. If its count falls, the rate is measured afresh.
func (m *meter) update(p job.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.timer == nil || p.Phase != m.at.Phase || p.Unit != m.at.Unit || p.Done < m.at.Done {
		m.first = p
		m.began = time.Now()
	}
	m.at = p
	if m.timer == nil {
		m.since = time.Now()
		m.timer = time.AfterFunc(tick, m.show)
	}
}

// show is called at every tick.
func (m *meter) show() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.timer == nil { // clear took the lock first
		return
	}
	m.timer.Reset(tick)
	switch waited := time.Since(m.since); {
	case m.columns != nil && waited >= barDelay:
		m.draw(m.bar())
	case m.columns == nil && waited >= logDelay && time.Since(m.lastLog) >= logEvery:
		m.lastLog = time.Now()
		_, _ = fmt.Fprintln(m.w, m.line())
	}
}

// line returns the phase in words.
func (m *meter) line() string { return output.ShowLine(m.at.Phase) + ": " + m.facts() }

// bar returns the phase as the terminal shows it.
func (m *meter) bar() string {
	// A line must never wrap. Some terminals do at the last column, and an interrupt echoes as ^C.
	room := max(m.columns()-3, 0)
	p := m.at
	if p.Total <= 0 || p.Done > p.Total || room == 0 {
		return pb.StripString(m.line(), room)
	}
	bar := pb.New64(p.Total).SetCurrent(p.Done).SetTemplateString(barLine).SetWidth(room)
	return bar.Set("phase", output.ShowLine(p.Phase)).Set("facts", m.facts()).String()
}

// facts returns the time left or else the time taken, and then the count and the rate if they are known.
//
// The rate is the mean since the first report, which need not be of 0 if the run was resumed. The
// library's own is of the last few seconds, in which a slow count does not move.
func (m *meter) facts() string {
	p := m.at
	seconds := time.Since(m.began).Seconds()
	rate := float64(p.Done-m.first.Done) / seconds
	facts := output.Span(math.Round(seconds)) + " so far"
	if rate > 0 && p.Done < p.Total {
		facts = output.Span(math.Ceil(float64(p.Total-p.Done)/rate)) + " left"
	}
	switch done := amount(float64(p.Done)); {
	case p.Unit == "":
		return facts
	case p.Total <= 0:
		facts += fmt.Sprintf(", %s %s", done, p.Unit)
	case p.Done > p.Total:
		facts += fmt.Sprintf(", %s %s (past the forecast)", done, p.Unit)
	default:
		facts += fmt.Sprintf(", %s of %s %s", done, amount(float64(p.Total)), p.Unit)
	}
	if rate >= 1 {
		facts += ", " + amount(rate) + "/s"
	}
	return facts
}

// amount writes a count such as 12.3k.
func amount(n float64) string { return strings.ReplaceAll(humanize.SIWithDigits(n, 1, ""), " ", "") }

// draw replaces the line on the terminal, and leaves the cursor at its start.
func (m *meter) draw(line string) {
	if line != m.shown {
		blanks := max(pb.CellCount(m.shown)-pb.CellCount(line), 0)
		_, _ = fmt.Fprint(m.w, "\r", line, strings.Repeat(" ", blanks), "\r")
		m.shown = line
	}
}

// awaited reports whether the present work has gone on for long enough that someone may be waiting for it.
func (m *meter) awaited() bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.timer != nil && time.Since(m.since) >= time.Second
}

// say prints a line, above the bar if there is one.
func (m *meter) say(line string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	bar := m.shown
	m.draw("")
	_, _ = fmt.Fprintln(m.w, output.ShowLine(line))
	m.draw(bar)
}

// clear ends the present phase and erases the bar. The meter can be used again.
func (m *meter) clear() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.timer != nil {
		m.timer.Stop()
		m.timer = nil
	}
	m.draw("")
}
