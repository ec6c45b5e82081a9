package progress

import (
	"fmt"
	"io"
	"strings"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/text/width"
)

const (
	barDelay = 500 * time.Millisecond

	// The gauge has one of two widths, so that it holds still as the figures change.
	wideGauge, narrowGauge = 30, 10
	wideTerminal           = 110
)

// A bar shows progress on one line of a terminal. It needs no escape sequences,
// only the carriage return, and so must never let the line wrap.
type bar struct {
	w       io.Writer
	columns func() int
	line    string // what is on the screen
}

func (b *bar) show(p phase, start time.Time) {
	if time.Since(start) >= barDelay {
		b.draw(layOut(p, b.room()))
	}
}

func (b *bar) say(line string) {
	shown := b.line
	b.erase()
	_, _ = fmt.Fprintln(b.w, line)
	b.draw(shown)
}

func (b *bar) erase() { b.draw("") }

// room leaves out the last column, where some terminals wrap, and two for the
// echo of an interrupt, ^C.
func (b *bar) room() int { return max(b.columns()-3, 0) }

// draw replaces the line on the screen, and leaves the cursor at its start.
func (b *bar) draw(line string) {
	if line == b.line {
		return
	}
	room := b.room()
	line = clip(line, room)
	blanks := max(min(cells(b.line), room)-cells(line), 0)
	_, _ = fmt.Fprint(b.w, "\r", line, strings.Repeat(" ", blanks), "\r")
	b.line = line
}

// layOut fits a phase into room columns. It gives up the count, the rate, the
// gauge and the end of the name, in that order.
func layOut(p phase, room int) string {
	name, facts, meter := strings.Map(printable, p.name), p.facts(), ":"
	if percent, ok := p.percent(); ok {
		meter = gauge(percent, room)
	}
	for i := range facts {
		if line := name + meter + " " + strings.Join(facts[i:], ", "); cells(line) <= room {
			return line
		}
	}
	last := ": " + facts[len(facts)-1]
	return clip(name, room-cells(last)) + last
}

// gauge draws the percentage and the bar proper. The library's own rate and time
// left are not used, since they assume a count that rises from 0 to a fixed total.
func gauge(percent, room int) string {
	size := narrowGauge
	if room >= wideTerminal {
		size = wideGauge
	}
	g := progressbar.NewOptions(100, progressbar.OptionSetWriter(io.Discard),
		progressbar.OptionSetWidth(size), progressbar.OptionSetPredictTime(false))
	_ = g.Set(percent) // neither can fail, with a value in range and nowhere to write
	_ = g.RenderBlank()
	return strings.TrimRight(strings.TrimPrefix(g.String(), "\r"), " ")
}

// printable replaces what would move the cursor, as a newline in a file name would.
func printable(r rune) rune {
	if unicode.IsControl(r) {
		return '?'
	}
	return r
}

// cells returns the number of columns that s takes, or a little more.
func cells(s string) (n int) {
	for _, r := range s {
		n++
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			n++
		}
	}
	return n
}

// clip returns the longest prefix of s that fits in room columns.
func clip(s string, room int) string {
	for i, r := range s {
		if room -= cells(string(r)); room < 0 {
			return s[:i]
		}
	}
	return s
}
