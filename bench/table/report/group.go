package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/drw/drw/bench/table"
)

// A quantity is a positive number that a cell records.
type quantity func(table.Cell) float64

func nodes(c table.Cell) float64     { return float64(c.Nodes) }
func rounds(c table.Cell) float64    { return float64(c.Rounds) }
func messages(c table.Cell) float64  { return c.Messages }
func modelTime(c table.Cell) float64 { return c.ModelTime }

func ownRounds(c table.Cell) float64    { return float64(c.OwnRounds()) }
func ownModelTime(c table.Cell) float64 { return ownRounds(c) * c.MaxDegree }

func sameTopology(a, b table.Cell) bool { return a.Topology == b.Topology }
func sameSize(a, b table.Cell) bool     { return a.Size == b.Size }

// A group is some cells, usually the seeds of one size.
type group []table.Cell

func (g group) where(keep func(table.Cell) bool) (kept group) {
	for _, c := range g {
		if keep(c) {
			kept = append(kept, c)
		}
	}
	return kept
}

// hasOwn reports whether every cell has the rounds of its solver's own guarantee.
func (g group) hasOwn() bool { return !g.hasZero(ownRounds) }

func (g group) hasZero(q quantity) bool {
	return slices.ContainsFunc(g, func(c table.Cell) bool { return q(c) == 0 })
}

func (g group) logs(q quantity) []float64 {
	logs := make([]float64, len(g))
	for i, c := range g {
		logs[i] = math.Log(q(c))
	}
	return logs
}

// mean returns the geometric mean, exactly if the cells agree.
func (g group) mean(q quantity) float64 {
	first := q(g[0])
	return first * math.Exp(stat.Mean(g.logs(func(c table.Cell) float64 { return q(c) / first }), nil))
}

// A Spread is the range of some seeds' values.
type Spread struct {
	Least float64 `json:"least"`
	Most  float64 `json:"most"`
}

// spread returns nil if there is one cell.
func (g group) spread(q quantity) *Spread {
	if len(g) < 2 {
		return nil
	}
	s := &Spread{Least: math.Inf(1)}
	for _, c := range g {
		s.Least = min(s.Least, q(c))
		s.Most = max(s.Most, q(c))
	}
	return s
}

// early reports whether any of the measurements is only an upper bound.
func (g group) early() bool {
	return slices.ContainsFunc(g, func(c table.Cell) bool { return c.Search != nil && c.Search.Early })
}
