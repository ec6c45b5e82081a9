// Package picture draws solutions, queues and spanning trees as SVG, PNG or PDF.
//
// A few marks are drawn as shapes. Many are drawn as one image among the axes and
// text, so the size of a file does not grow with the graph. The same input always
// gives the same bytes.
package picture

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/internal/output"
)

// A Figure is some panels in a grid, with their axes aligned. If there are several, each gets a letter.
type Figure struct {
	Panels  []Panel
	Columns int    // the most in a row; the default is 3
	Legend  []Key  // for all the panels, which stands under them
	Remark  string // what a reader must know whichever panels are drawn, such as "unfinished"
	Caption string // a line under the panels

	panelSize vg.Point // if it is not the usual
}

// A Panel is one plot of a figure. Without a plot it does not apply, and is left out.
type Panel struct {
	Name string
	*plot.Plot
	Spare bool // it is drawn only if it is asked for
}

// Unnamed returns panels that can be chosen only by their letters.
func Unnamed(plots ...*plot.Plot) []Panel {
	panels := make([]Panel, len(plots))
	for i, p := range plots {
		panels[i].Plot = p
	}
	return panels
}

func named(names []string, plots ...*plot.Plot) []Panel {
	panels := Unnamed(plots...)
	for i, name := range names {
		panels[i].Name = name
	}
	return panels
}

// Save replaces the target's file with the figure.
func (f Figure) Save(t Target) error {
	newCanvas, err := formatOf(t.Path)
	if err != nil {
		return err
	}
	panels, err := f.choose(t.Panels)
	if err != nil {
		return cannotDraw(t.Path, err)
	}
	page := newPage(t.Width, cmp.Or(f.panelSize, panelSize), min(cmp.Or(f.Columns, 3), len(panels)))
	rows := slices.Collect(slices.Chunk(f.titled(panels), page.columns))
	keys := legendRows(f.Legend, page.width())
	foot := vg.Length(0)
	if keys != nil {
		foot = vg.Length(len(keys))*keySize.Y + margin
	}
	if f.Caption != "" {
		foot += keySize.Y
	}
	size := vg.Point{X: page.width(), Y: vg.Length(len(rows))*page.panel.Y + foot}
	file := newCanvas(size, page)
	whole := draw.NewCanvas(file, size.X, size.Y)
	whole.SetColor(paper)
	whole.Fill(whole.Path())
	if err := drawGrid(draw.Crop(whole, 0, 0, foot, 0), rows); err != nil {
		return cannotDraw(t.Path, err)
	}
	drawLegend(whole, keys)
	drawCaption(whole, f.Caption, foot)
	return output.WriteFile(t.Path, func(w io.Writer) error {
		_, err := file.WriteTo(w)
		return err
	})
}

func cannotDraw(path string, cause error) error {
	return fmt.Errorf("cannot draw %s: %w", path, cause)
}

// choose returns the panels with the given names, or with those letters in the whole figure, after which
// the spare ones are lettered. With no names it returns the whole.
func (f Figure) choose(names []string) (chosen []Panel, err error) {
	whole := slices.DeleteFunc(slices.Clone(f.Panels), func(p Panel) bool { return p.Plot == nil || p.Spare })
	spare := slices.DeleteFunc(slices.Clone(f.Panels), func(p Panel) bool { return p.Plot == nil || !p.Spare })
	all := slices.Concat(whole, spare)
	if len(whole) == 0 {
		return nil, errors.New("there are no panels")
	}
	if names == nil {
		return whole, nil
	}
	for _, name := range names {
		if i := slices.IndexFunc(all, func(p Panel) bool { return p.Name == name }); i >= 0 {
			chosen = append(chosen, all[i])
		} else if i := letterIndex(name); 0 <= i && i < len(all) {
			chosen = append(chosen, all[i])
		} else {
			return nil, fmt.Errorf("this run gives no panel %q, but only %s", name, namesOf(all))
		}
	}
	return chosen, nil
}

const letters = "abcdefghijklmnopqrstuvwxyz"

// letterIndex returns -1 unless the name is one letter.
func letterIndex(name string) int {
	if len(name) != 1 {
		return -1
	}
	return strings.Index(letters, name)
}

func namesOf(panels []Panel) string {
	names := make([]string, len(panels))
	for i, p := range panels {
		names[i] = p.Name
	}
	return strings.Join(names, ", ")
}

// titled returns copies of the panels' plots, with their letters and the remark in their titles.
func (f Figure) titled(panels []Panel) []*plot.Plot {
	plots := make([]*plot.Plot, len(panels))
	for i, p := range panels {
		plots[i] = new(*p.Plot)
		if len(panels) > 1 && len(panels) <= len(letters) {
			plots[i].Title.Text = fmt.Sprintf("(%c) %s", letters[i], p.Title.Text)
		}
	}
	if f.Remark != "" {
		plots[0].Title.Text += " (" + f.Remark + ")"
	}
	return plots
}

// drawGrid leaves the end of a short row blank.
func drawGrid(c draw.Canvas, rows [][]*plot.Plot) (err error) {
	// Package plot panics at data it cannot place, such as 0 on a log axis.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	grid := make([][]*plot.Plot, len(rows))
	for i, row := range rows {
		grid[i] = make([]*plot.Plot, len(rows[0]))
		for j, p := range row {
			p.Y.Label.TextStyle.Handler = widthless{p.Y.Label.TextStyle.Handler, p.Y.Label.Text}
			grid[i][j] = p
		}
	}
	tiles := plot.Align(grid, draw.Tiles{
		Rows: len(rows), Cols: len(rows[0]), PadX: 2 * margin, PadY: 2 * margin,
		PadLeft: margin, PadRight: margin, PadTop: margin, PadBottom: margin,
	}, c)
	for i, row := range rows {
		for j, p := range row {
			p.Draw(tiles[i][j])
		}
	}
	return nil
}
