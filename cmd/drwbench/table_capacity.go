package main

import (
	"errors"
	"path/filepath"

	"github.com/drw/drw/bench/table/report"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
)

// The files of a report on capacities, in a sweep's folder.
const capacityText, capacityPlot = "capacity.md", "capacity.svg"

type capacityReport struct {
	header
	*report.Capacity
	Missing []string `json:"missing"`
}

// writeCapacities is writeReport for what -capacities measured.
func (w *tableWork) writeCapacities(r capacityReport) error {
	if len(r.Graphs) == 0 {
		return printJSON(w.app, r)
	}
	folder := string(w.sweep.Folder)
	err := errors.Join(
		output.WriteText(filepath.Join(folder, capacityText), r.Markdown()),
		r.Plot(picture.Target{Path: filepath.Join(folder, capacityPlot)}),
		w.draw(r.Plot),
	)
	w.printText(r.Text() + "\n")
	return errors.Join(err, printJSON(w.app, r))
}
