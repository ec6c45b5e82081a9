package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/report"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
)

type tableReport struct {
	header
	*report.Report
	Missing []string `json:"missing"` // the cells of this sweep that are not finished
}

// admittedCells returns the cells in the folder that the flags admit, whichever sweep made them.
func (w *tableWork) admittedCells() ([]table.Cell, error) {
	cells, err := w.sweep.Folder.Load()
	cells = slices.DeleteFunc(cells, func(c table.Cell) bool { return !w.plan.Admits(c.ID) })
	if err == nil && len(cells) == 0 && w.reportOnly {
		err = fmt.Errorf("%s has no cells to report", w.sweep.Folder)
	}
	return cells, err
}

func (w *tableWork) reportTable() error {
	w.meter.begin("reporting")
	cells, err := w.admittedCells()
	if err != nil {
		return err
	}
	params := w.sweep.Params
	if len(cells) > 0 {
		params = cells[0].Params
	}
	if w.flags.given("eps") && params.Eps != w.sweep.Eps || w.flags.given("kappa") && params.Kappa != w.sweep.Kappa {
		return fmt.Errorf("the cells in %s were made with %v", w.sweep.Folder, params)
	}
	missing := []string{}
	for _, id := range w.missing {
		i, found := slices.BinarySearchFunc(cells, id, table.Cell.Compare)
		if !found || !cells[i].Finished(w.sweep.MaxRounds) {
			missing = append(missing, id.String())
		}
	}
	head := w.header()
	head.Options["eps"], head.Options["kappa"] = fmt.Sprint(params.Eps), fmt.Sprint(params.Kappa)
	if w.plan.Capacities {
		err = w.writeCapacities(capacityReport{head, report.NewCapacity(params, cells), missing})
	} else {
		err = w.writeReport(tableReport{head, report.New(params, cells), missing})
	}
	remaining := fmt.Sprintf(", %d still to run", len(missing))
	if w.reportOnly { // which plans no sweep, and so cannot tell
		remaining = ""
	}
	w.linef("cells", "%d in %s%s", len(cells), w.sweep.Folder, remaining)
	if limited := slices.DeleteFunc(cells, func(c table.Cell) bool { return !c.Limited }); len(limited) > 0 {
		err = errors.Join(err, shortfallf("the work limit stopped %d of the cells, whose sizes are left out of the fit", len(limited)))
	}
	return err
}

// reportFiles are the files of a report in a sweep's folder, with how to write each.
var reportFiles = map[string]func(a *app, r *report.Report, path string) error{
	"table.md":  func(_ *app, r *report.Report, path string) error { return output.WriteText(path, r.Markdown()) },
	"table.tex": func(_ *app, r *report.Report, path string) error { return output.WriteText(path, r.LaTeX()) },
	"table.csv": func(a *app, r *report.Report, path string) error {
		return a.writeCSV(path, r.WriteRows)
	},
	"cells.csv": func(a *app, r *report.Report, path string) error {
		return a.writeCSV(path, r.WriteCells)
	},
	"model-time.svg": func(_ *app, r *report.Report, path string) error { return r.PlotModelTime(picture.Target{Path: path}) },
	"own-model-time.svg": func(_ *app, r *report.Report, path string) error {
		return r.PlotOwnModelTime(picture.Target{Path: path})
	},
	"paper.tex": func(_ *app, r *report.Report, path string) error {
		return output.WriteText(path, r.PaperLaTeX())
	},
	"messages.svg": func(_ *app, r *report.Report, path string) error { return r.PlotMessages(picture.Target{Path: path}) },
	"table.json": func(_ *app, r *report.Report, path string) error {
		data, err := json.MarshalIndent(r, "", "  ")
		if err != nil {
			return err
		}
		return output.WriteText(path, string(data)+"\n")
	},
}

// reportPaths returns the files that the report will write into the folder, if that exists.
func (w *tableWork) reportPaths() (files []namedFile) {
	folder := string(w.sweep.Folder)
	if _, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	names := slices.Sorted(maps.Keys(reportFiles))
	if w.plan.Capacities {
		names = []string{capacityText, capacityPlot}
	}
	for _, name := range names {
		files = append(files, namedFile{"dir", filepath.Join(folder, name)})
	}
	return files
}

// writeReport prints the report, and writes it into the folder in every format and to the files that flags name.
func (w *tableWork) writeReport(r tableReport) error {
	if len(r.Rows)+len(r.Million) == 0 {
		return printJSON(w.app, r)
	}
	err := errors.Join(w.writeCSV(w.out, r.WriteRows), w.draw(r.PlotOwnModelTime))
	for _, name := range slices.Sorted(maps.Keys(reportFiles)) {
		err = errors.Join(err, reportFiles[name](w.app, r.Report, filepath.Join(string(w.sweep.Folder), name)))
	}
	w.printText(r.Text() + "\n")
	folder := string(w.sweep.Folder)
	w.linef("report", "%s has the exponents and the rest, and %s is this table for LaTeX", filepath.Join(folder, "table.md"), filepath.Join(folder, "paper.tex"))
	return errors.Join(err, printJSON(w.app, r))
}

// reportCell reports the one cell that -cell names.
func (w *tableWork) reportCell(id table.ID) error {
	c, err := w.sweep.Folder.Read(id)
	if err != nil {
		return err
	}
	if err := printJSON(w.app, struct {
		header
		Cell table.Cell `json:"cell"`
	}{w.header(), c}); err != nil {
		return err
	}
	if c.Limited {
		return shortfallf("cell %v met the work limit of %s rounds", id, output.Grouped(c.MaxRounds))
	}
	if c.Computed != nil {
		w.linef("cell", "%v: %s nodes, computed by the %s and not simulated: %s rounds to its own guarantee, and %s by the common yardstick",
			id, output.Grouped(c.Nodes), c.Computed.Method, roundsIn(c.Computed.Own), roundsIn(c.Computed.Common))
		return nil
	}
	w.linef("cell", "%v: %s nodes, %s rounds, model time %.3g, %.3g messages, %s",
		id, output.Grouped(c.Nodes), output.Grouped(c.Rounds), c.ModelTime, c.Messages, output.Span(c.Seconds))
	if c.OwnRounds() > 0 {
		w.linef("guarantee", "%s rounds to the solver's own", output.Grouped(c.OwnRounds()))
	}
	return nil
}

func roundsIn(s table.Span) string {
	switch s.Low {
	case 0:
		return fmt.Sprintf("at most %.3g", s.High)
	case s.High:
		return fmt.Sprintf("%.3g", s.High)
	}
	return fmt.Sprintf("%.3g to %.3g", s.Low, s.High)
}
