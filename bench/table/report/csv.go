package report

import (
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/drw/drw/bench/internal/powerlaw"
	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/output"
)

var rowColumns = output.Table[Row]{
	output.Word("topology", func(r Row) table.Topology { return r.Topology }),
	output.Word("solver", func(r Row) table.Solver { return r.Solver }),
	output.Int("sizes", func(r Row) int { return len(r.sizes) }),
	output.Float("claimed_exponent", func(r Row) float64 { return orNone(r.Claimed) }),
	output.Float("exponent", func(r Row) float64 { return orNone(r.Exponent) }),
	output.Float("low", func(r Row) float64 { return orNone(r.Low) }),
	output.Float("high", func(r Row) float64 { return orNone(r.High) }),
	output.Float("log_allowance", func(r Row) float64 { return orNone(r.Allowance) }),
	output.Word("verdict", func(r Row) powerlaw.Verdict { return r.Verdict }),
	output.Float("own_exponent", func(r Row) float64 { return r.Own.Value }).When(hasOwn),
	output.Float("own_low", func(r Row) float64 { return orNone(r.Own.Low) }).When(hasOwn),
	output.Float("own_high", func(r Row) float64 { return orNone(r.Own.High) }).When(hasOwn),
	output.Word("own_verdict", func(r Row) powerlaw.Verdict { return r.Own.Verdict }).When(hasOwn),
}

func hasOwn(r Row) bool { return r.Own != nil }

func orNone(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

// WriteRows writes a line of CSV for each row of the table.
func (r *Report) WriteRows(w io.Writer) error { return rowColumns.WriteCSV(w, slices.Values(r.Rows)) }

// A cellLine is a simulated cell, and whether its row's fit uses it.
type cellLine struct {
	table.Cell
	inFit bool
}

func (c cellLine) measured() bool      { return !c.Limited }
func (c cellLine) searched() bool      { return c.Search != nil }
func (c cellLine) hasHitting() bool    { return c.searched() && c.Search.HittingTime > 0 }
func (c cellLine) hasRelaxation() bool { return c.searched() && c.Search.RelaxationTime > 0 }
func (c cellLine) hasOwn() bool        { return c.OwnRounds() > 0 }

var cellColumns = output.Table[cellLine]{
	output.Word("topology", func(c cellLine) table.Topology { return c.Topology }),
	output.Word("solver", func(c cellLine) table.Solver { return c.Solver }),
	output.Int("size", func(c cellLine) int { return c.Size }),
	output.Word("seed", func(c cellLine) string { return strconv.FormatUint(c.Seed, 10) }),
	output.Int("n", func(c cellLine) int { return c.Nodes }),
	output.Int("edges", func(c cellLine) int64 { return c.Edges }),
	output.Float("max_degree", func(c cellLine) float64 { return c.MaxDegree }),
	output.Bool("in_fit", func(c cellLine) bool { return c.inFit }),
	output.Bool("limited", func(c cellLine) bool { return c.Limited }),
	output.Bool("early", func(c cellLine) bool { return c.searched() && c.Search.Early }),
	output.Int("rounds", func(c cellLine) int64 { return c.Rounds }).When(cellLine.measured),
	output.Float("messages", func(c cellLine) float64 { return c.Messages }).When(cellLine.measured),
	output.Float("model_time", func(c cellLine) float64 { return c.ModelTime }).When(cellLine.measured),
	output.Float("error", func(c cellLine) float64 { return c.Error }).When(cellLine.measured),
	output.Float("beta", func(c cellLine) float64 { return c.Search.Beta }).When(cellLine.searched),
	output.Int("halvings", func(c cellLine) int { return c.Search.Halvings }).When(cellLine.searched),
	output.Int("guaranteed_rounds", func(c cellLine) int64 { return c.Search.GuaranteedRounds }).When(cellLine.searched),
	output.Int("level_rounds", func(c cellLine) int64 { return c.Search.LevelRounds }).When(cellLine.searched),
	output.Int("total_rounds", func(c cellLine) int64 { return c.Search.TotalRounds }).When(cellLine.searched),
	output.Float("total_messages", func(c cellLine) float64 { return c.Search.TotalMessages }).When(cellLine.searched),
	output.Float("hitting_time", func(c cellLine) float64 { return c.Search.HittingTime }).When(cellLine.hasHitting),
	output.Float("theorem_rounds", func(c cellLine) float64 { return c.Search.TheoremRounds }).When(cellLine.hasHitting),
	output.Float("relaxation_time", func(c cellLine) float64 { return c.Search.RelaxationTime }).When(cellLine.hasRelaxation),
	output.Float("seconds", func(c cellLine) float64 { return c.Seconds }),
	output.Int("workers", func(c cellLine) int { return c.Workers }),
	output.Int("own_rounds", cellLine.OwnRounds).When(cellLine.hasOwn),
	output.Float("own_model_time", func(c cellLine) float64 { return ownModelTime(c.Cell) }).When(cellLine.hasOwn),
}

// WriteCells writes a line of CSV for each simulated cell. What a cell lacks is blank.
func (r *Report) WriteCells(w io.Writer) error {
	var lines []cellLine
	for _, row := range r.Rows {
		for i, c := range row.cells() {
			lines = append(lines, cellLine{Cell: c, inFit: i < len(row.Points)})
		}
	}
	return cellColumns.WriteCSV(w, slices.Values(lines))
}
