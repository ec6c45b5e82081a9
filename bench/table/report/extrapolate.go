package report

import (
	"math"

	"github.com/drw/drw/bench/table"
)

// An Extrapolation is what the fits of a row of the paper's process predict for a million nodes.
type Extrapolation struct {
	Topology table.Topology `json:"topology"`
	Nodes    float64        `json:"n"`
	From     float64        `json:"from_n"` // the largest size in the fit

	Rounds    float64 `json:"predicted_rounds"`
	ModelTime float64 `json:"predicted_model_time"`
	// Factor spans the 95% prediction interval of ModelTime, to either side.
	Factor *float64 `json:"within_factor"`

	// The cost of the cell: its moves at all levels, and their time at the speed of
	// the row's largest cells. A graph that outgrows the cache will be slower.
	Moves       float64 `json:"predicted_moves"`
	CoreSeconds float64 `json:"predicted_core_seconds"`

	measured group // nil until the cell has been run
}

func extrapolate(row Row) Extrapolation {
	e := Extrapolation{Topology: row.Topology, Nodes: table.Million, From: row.largest().mean(nodes), measured: row.Million}
	if e.measured != nil {
		e.Nodes = e.measured.mean(nodes)
	}
	law := row.fit(modelTime)
	e.Rounds = row.fit(rounds).at(e.Nodes)
	e.ModelTime = law.at(e.Nodes)
	e.Factor = known(law.factorAt(e.Nodes))

	moves := 0.0
	for _, c := range row.largest() {
		moves += allMoves(c)
	}
	// Only the moves until the 2-norm is within ε follow a power law. The rest of a
	// small cell is the wait for every guaranteed node, which would flatten the fit.
	e.Moves = row.largest().mean(allMoves) * math.Pow(e.Nodes/e.From, row.fit(messages).slope)
	e.CoreSeconds = e.Moves * row.largest().coreSeconds() / moves
	return e
}
