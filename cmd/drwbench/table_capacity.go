package main

import (
	"errors"
	"path/filepath"

	"github.com/drw/drw/bench/table/report"
)

// The files of a report on capacities, in a sweep's folder.
const capacityText, capacityPlot = "capacity.md", "capacity.svg"

type capacityReport struct {
	header
	*report.Capacity
	Missing []string `json:"missing"`
}

// writeCapacities is writeTable for what -capacities measured.
func (a *app) writeCapacities(f *tableFlags, r capacityReport) error {
	if len(r.Graphs) == 0 {
		return printJSON(a, r)
	}
	folder := string(f.sweep.Folder)
	err := errors.Join(writeText(filepath.Join(folder, capacityText), r.Markdown()), r.Plot(filepath.Join(folder, capacityPlot)))
	if f.plot != "" {
		err = errors.Join(err, r.Plot(f.plot))
	}
	if !a.json {
		a.print(r.Text() + "\n")
	}
	return errors.Join(err, printJSON(a, r))
}
