package progress

import (
	"fmt"
	"io"
	"strings"
	"time"
)

const (
	journalDelay = 5 * time.Second
	journalEvery = 30 * time.Second
)

// A journal shows progress as plain lines, few enough for the log of a long job.
type journal struct {
	w    io.Writer
	last time.Time // of the latest line of progress
}

func (j *journal) show(p phase, start time.Time) {
	if time.Since(start) < journalDelay || time.Since(j.last) < journalEvery {
		return
	}
	j.last = time.Now()
	facts := p.facts()
	if percent, ok := p.percent(); ok {
		facts[0] += fmt.Sprintf(" (%d%%)", percent)
	}
	j.say(p.name + ": " + strings.Join(facts, ", "))
}

func (j *journal) say(line string) { _, _ = fmt.Fprintln(j.w, line) }

func (*journal) erase() {}
