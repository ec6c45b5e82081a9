package progress

import (
	"fmt"
	"time"
)

// A phase is the latest count of one step of the work.
type phase struct {
	name, unit  string
	done, total int64
	began       time.Time

	// The rate is the mean since the count stood at base. That need not be 0: a
	// resumed run did not do its earlier rounds in no time.
	base     int64
	baseTime time.Time
}

func newPhase(name, unit string, done int64) phase {
	now := time.Now()
	return phase{name: name, unit: unit, done: done, began: now, base: done, baseTime: now}
}

func (p *phase) advance(done, total int64) {
	if done < p.done {
		p.base, p.baseTime = done, time.Now()
	}
	p.done, p.total = done, total
}

// percent returns the share done, and false if the total is unknown or has been passed.
func (p *phase) percent() (int, bool) {
	if p.total <= 0 || p.done < 0 || p.done > p.total {
		return 0, false
	}
	return int(100 * float64(p.done) / float64(p.total)), true
}

// facts returns whichever are known of the count, the rate and the time left, or
// failing that the time taken. The last matters most.
func (p *phase) facts() []string {
	var facts []string
	if p.unit != "" || p.done != 0 || p.total != 0 {
		facts = append(facts, p.count())
	}
	if seconds := time.Since(p.baseTime).Seconds(); p.done > p.base && seconds > 0 {
		rate := float64(p.done-p.base) / seconds
		facts = append(facts, p.speed(rate))
		if p.done < p.total {
			return append(facts, duration(max(1, float64(p.total-p.done)/rate))+" left")
		}
	}
	return append(facts, duration(time.Since(p.began).Seconds())+" so far")
}

func (p *phase) count() string {
	done, total := float64(p.done), float64(p.total)
	switch {
	case p.total <= 0:
		return p.amount(done)
	case p.done > p.total:
		return p.amount(done) + " (past the forecast)"
	default:
		return p.number(done) + " of " + p.amount(total)
	}
}

// speed gives a rate per second, or per minute or hour if that would be under 1.
func (p *phase) speed(rate float64) string {
	switch {
	case rate >= 1:
		return p.amount(rate) + "/s"
	case rate*60 >= 1:
		return p.amount(rate*60) + "/min"
	default:
		return p.amount(rate*3600) + "/h"
	}
}

// amount is number followed by the unit.
func (p *phase) amount(v float64) string {
	if p.unit == "bytes" || p.unit == "" {
		return p.number(v)
	}
	return p.number(v) + " " + p.unit
}

// number gives v to three figures, as 12.3k or for bytes 12.3 kB.
func (p *phase) number(v float64) string {
	prefixes := []string{"", "k", "M", "G", "T", "P", "E"}
	for ; v >= 999.5 && len(prefixes) > 1; v /= 1000 {
		prefixes = prefixes[1:]
	}
	if p.unit == "bytes" {
		return fmt.Sprintf("%.3g %sB", v, prefixes[0])
	}
	return fmt.Sprintf("%.3g%s", v, prefixes[0])
}

// duration gives a time in its two largest units. It takes seconds because a
// forecast can overflow a time.Duration.
func duration(seconds float64) string {
	const minute, hour, day, year = 60, 60 * 60, 24 * 60 * 60, 365 * 24 * 60 * 60
	switch s := int64(min(seconds+0.5, year)); {
	case s < minute:
		return fmt.Sprintf("%ds", s)
	case s < hour:
		return fmt.Sprintf("%dm%02ds", s/minute, s%minute)
	case s < day:
		return fmt.Sprintf("%dh%02dm", s/hour, s%hour/minute)
	case s < year:
		return fmt.Sprintf("%dd%02dh", s/day, s%day/hour)
	default:
		return "over a year"
	}
}
