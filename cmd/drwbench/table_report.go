package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/report"
	"github.com/drw/drw/internal/output"
)

type tableReport struct {
	header
	*report.Report
	Missing []string `json:"missing"` // the cells of this sweep that are not finished
}

// reportTable reports the cells in the folder that the flags admit, whichever sweep made them.
func (a *app) reportTable(f *tableFlags, planned []table.ID) error {
	a.meter.Begin("reporting")
	cells, err := f.sweep.Folder.Load()
	if err != nil {
		return err
	}
	cells = slices.DeleteFunc(cells, func(c table.Cell) bool { return !f.plan.Admits(c.ID) })
	params := f.sweep.Params
	switch {
	case len(cells) > 0:
		params = cells[0].Params
	case f.report:
		return fmt.Errorf("%s has no cells to report", f.sweep.Folder)
	}
	if a.given("eps") && params.Eps != f.sweep.Eps || a.given("kappa") && params.Kappa != f.sweep.Kappa {
		return fmt.Errorf("the cells in %s were made with %v", f.sweep.Folder, params)
	}
	missing := []string{}
	for _, id := range planned {
		if i, found := slices.BinarySearchFunc(cells, id, table.Cell.Compare); !found || !cells[i].Finished(f.sweep.MaxRounds) {
			missing = append(missing, id.String())
		}
	}
	head := a.header()
	head.Options["eps"], head.Options["kappa"] = fmt.Sprint(params.Eps), fmt.Sprint(params.Kappa)
	if f.plan.Capacities {
		err = a.writeCapacities(f, capacityReport{head, report.NewCapacity(params, cells), missing})
	} else {
		err = a.writeTable(f, tableReport{head, report.New(params, cells), missing})
	}
	remaining := fmt.Sprintf(", %d still to run", len(missing))
	if f.report { // which plans no sweep, and so cannot tell
		remaining = ""
	}
	a.linef("cells", "%d in %s%s", len(cells), f.sweep.Folder, remaining)
	if limited := slices.DeleteFunc(cells, func(c table.Cell) bool { return !c.Limited }); len(limited) > 0 {
		err = errors.Join(err, shortfallf("the work limit stopped %d of the cells, whose sizes are left out of the fit", len(limited)))
	}
	return err
}

// reportFiles are the files of a report in a sweep's folder, with how to write each.
var reportFiles = map[string]func(a *app, r *report.Report, path string) error{
	"table.md":  func(_ *app, r *report.Report, path string) error { return writeText(path, r.Markdown()) },
	"table.tex": func(_ *app, r *report.Report, path string) error { return writeText(path, r.LaTeX()) },
	"table.csv": func(a *app, r *report.Report, path string) error {
		return a.writeCSV(path, report.RowColumns, r.WriteRows)
	},
	"cells.csv": func(a *app, r *report.Report, path string) error {
		return a.writeCSV(path, report.CellColumns, r.WriteCells)
	},
	"model-time.svg":     func(_ *app, r *report.Report, path string) error { return r.PlotModelTime(path) },
	"own-model-time.svg": func(_ *app, r *report.Report, path string) error { return r.PlotOwnModelTime(path) },
	"paper.tex": func(_ *app, r *report.Report, path string) error {
		if len(r.Million) == 0 {
			return nil
		}
		return writeText(path, r.PaperLaTeX())
	},
	"messages.svg": func(_ *app, r *report.Report, path string) error { return r.PlotMessages(path) },
	"table.json": func(_ *app, r *report.Report, path string) error {
		data, err := json.MarshalIndent(r, "", "  ")
		if err != nil {
			return err
		}
		return writeText(path, string(data)+"\n")
	},
}

func writeText(path, text string) error {
	return output.WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// checkReportFiles makes sure that the report can be written into a folder, if that exists.
func checkReportFiles(folder table.Folder) error {
	if _, err := os.Stat(string(folder)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, name := range append(slices.Sorted(maps.Keys(reportFiles)), capacityText, capacityPlot) {
		if err := output.CheckFile(filepath.Join(string(folder), name)); err != nil {
			return err
		}
	}
	return nil
}

// writeTable prints the report, and writes it into the folder in every format and to the files that flags name.
func (a *app) writeTable(f *tableFlags, r tableReport) error {
	if len(r.Rows)+len(r.Million) == 0 {
		return printJSON(a, r)
	}
	err := a.writeCSV(f.out, report.RowColumns, r.WriteRows)
	if f.plot != "" {
		err = errors.Join(err, r.PlotModelTime(f.plot))
	}
	for _, name := range slices.Sorted(maps.Keys(reportFiles)) {
		err = errors.Join(err, reportFiles[name](a, r.Report, filepath.Join(string(f.sweep.Folder), name)))
	}
	if !a.json {
		a.print(r.Text() + "\n")
	}
	return errors.Join(err, printJSON(a, r))
}

// reportCell reports the one cell that -cell names.
func (a *app) reportCell(folder table.Folder, id table.ID) error {
	c, err := folder.Read(id)
	if err != nil {
		return err
	}
	if err := printJSON(a, struct {
		header
		Cell table.Cell `json:"cell"`
	}{a.header(), c}); err != nil {
		return err
	}
	if c.Limited {
		return shortfallf("cell %v met the work limit of %s rounds", id, grouped(c.MaxRounds))
	}
	if c.Computed != nil {
		a.linef("cell", "%v: %s nodes, computed by the %s and not simulated: %s rounds to its own guarantee, and %s by the common yardstick",
			id, grouped(c.Nodes), c.Computed.Method, roundsIn(c.Computed.Own), roundsIn(c.Computed.Common))
		return nil
	}
	a.linef("cell", "%v: %s nodes, %s rounds, model time %.3g, %.3g messages, %s",
		id, grouped(c.Nodes), grouped(c.Rounds), c.ModelTime, c.Messages, span(c.Seconds))
	if c.OwnRounds() > 0 {
		a.linef("guarantee", "%s rounds to the solver's own", grouped(c.OwnRounds()))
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
