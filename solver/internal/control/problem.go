package control

import (
	"context"
	"fmt"
	"slices"

	"github.com/drw/drw/solver/internal/system"
)

// A Problem is a system, with the process and the rule by which it is to be solved.
// It serves one goroutine at a time.
type Problem struct {
	System  *system.System
	process *Process
	rule    Rule

	number, count int         // its place among the problems of its right-hand side, and how many they are
	predicted     *prediction // nil until it is first asked for
}

// widestDegrees is the largest ratio of two degrees that can be simulated. It is
// derived: the squares of potentials must stay within a float64, with room for their sums.
const widestDegrees = 1e100

// Split returns the problems of a right-hand side. There is a list for each demand, whose problems take turns.
func Split(b system.RightHandSide, goal system.Goal, process *Process, rule Rule) ([][]*Problem, error) {
	lists := make([][]*Problem, len(b))
	count := 0
	for i, d := range b {
		if c := d.Component; !(c.MaxDegree/c.MinDegree < widestDegrees) {
			return nil, fmt.Errorf("the weighted degrees run from %g to %g, too wide a range to simulate", c.MinDegree, c.MaxDegree)
		}
		for _, s := range process.dynamics.split(d, goal) {
			lists[i] = append(lists[i], &Problem{System: s, process: process, rule: rule, number: count})
			count++
		}
	}
	for _, p := range slices.Concat(lists...) {
		p.count = count
	}
	return lists, nil
}

// A setup is a problem with the scales that its process and its rule read. It lasts for one run or prediction.
type setup struct {
	*system.System
	scales  *system.Scales
	process *Process
	rule    Rule
}

// setUp asks the referee for the scales.
func (p *Problem) setUp(ctx context.Context, cores int) (*setup, error) {
	scales, err := p.process.dynamics.scales(ctx, p.System, p.rule.needs().detail, cores)
	if err != nil {
		return nil, err
	}
	return &setup{System: p.System, scales: scales, process: p.process, rule: p.rule}, nil
}
