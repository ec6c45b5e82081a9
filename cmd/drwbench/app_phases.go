package main

import "time"

// phases are the seconds that a command has spent on each part of its work, by the clock.
type phases struct {
	Loading  float64 `json:"loading"`
	Planning float64 `json:"planning"`
	Running  float64 `json:"running"`
	Rounds   float64 `json:"rounds,omitempty"` // the part of Running that a solve spent in the engine
	Writing  float64 `json:"writing"`

	since time.Time // the end of the last phase
}

// lap ends a phase, and returns its seconds.
func (p *phases) lap() float64 {
	began := p.since
	p.since = time.Now()
	return p.since.Sub(began).Seconds()
}

// soFar returns the phases for a report, which follows the files that are written.
func (p phases) soFar() phases {
	p.Writing = p.lap()
	return p
}
