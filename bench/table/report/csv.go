package report

import (
	"strconv"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/output"
)

// RowColumns is the header for [Report.WriteRows].
var RowColumns = []string{"topology", "solver", "sizes", "claimed_exponent", "exponent", "low", "high", "log_allowance", "verdict",
	"own_exponent", "own_low", "own_high", "own_verdict"}

// WriteRows writes a line for each row of the table.
func (r *Report) WriteRows(w *output.CSV) {
	for _, row := range r.Rows {
		w.Text(string(row.Topology))
		w.Text(string(row.Solver))
		w.Int(int64(len(row.sizes)))
		writeKnown(w, row.Claimed, row.Exponent, row.Low, row.High, row.Allowance)
		w.Text(string(row.Verdict))
		if own := row.Own; own != nil {
			writeKnown(w, &own.Value, own.Low, own.High)
			w.Text(string(own.Verdict))
		} else {
			writeKnown(w, nil, nil, nil, nil)
		}
		w.EndRow()
	}
}

func writeKnown(w *output.CSV, values ...*float64) {
	for _, x := range values {
		if x == nil {
			w.Text("")
		} else {
			w.Float(*x)
		}
	}
}

// CellColumns is the header for [Report.WriteCells].
var CellColumns = []string{
	"topology", "solver", "size", "seed", "n", "edges", "max_degree", "in_fit", "limited", "early",
	"rounds", "messages", "model_time", "error",
	"beta", "halvings", "guaranteed_rounds", "level_rounds", "total_rounds", "total_messages",
	"hitting_time", "theorem_rounds", "relaxation_time",
	"seconds", "workers", "own_rounds", "own_model_time",
}

// WriteCells writes a line for each simulated cell. What a cell lacks is blank.
func (r *Report) WriteCells(w *output.CSV) {
	for _, row := range r.Rows {
		for i, c := range row.cells() {
			writeCell(w, c, i < len(row.Points))
		}
	}
}

func writeCell(w *output.CSV, c table.Cell, inFit bool) {
	floats := func(present bool, values ...float64) {
		for _, x := range values {
			if present {
				w.Float(x)
			} else {
				w.Text("")
			}
		}
	}
	var s table.Search
	if c.Search != nil {
		s = *c.Search
	}
	w.Text(string(c.Topology))
	w.Text(string(c.Solver))
	w.Int(int64(c.Size))
	w.Text(strconv.FormatUint(c.Seed, 10))
	floats(true, nodes(c), float64(c.Edges), c.MaxDegree)
	w.Bool(inFit)
	w.Bool(c.Limited)
	w.Bool(s.Early)
	floats(!c.Limited, rounds(c), c.Messages, c.ModelTime, c.Error)
	floats(c.Search != nil, s.Beta, float64(s.Halvings), float64(s.GuaranteedRounds), float64(s.LevelRounds),
		float64(s.TotalRounds), s.TotalMessages)
	floats(s.HittingTime > 0, s.HittingTime, s.TheoremRounds)
	floats(s.RelaxationTime > 0, s.RelaxationTime)
	floats(true, c.Seconds, float64(c.Workers))
	floats(c.OwnRounds() > 0, ownRounds(c), ownModelTime(c))
	w.EndRow()
}
