package picture

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/drw/drw/internal/output"
)

// A Target says where a figure is to be drawn, and how.
type Target struct {
	Path   string    // whose extension is .svg, .png or .pdf, in any case
	Panels []string  // their names or letters, in the order to draw them; nil for the whole figure
	Width  vg.Length // on the page; 0 for that which the panels have of themselves
}

// These limit a [Target]'s width.
const (
	leastWidth = 5 * vg.Centimeter
	mostWidth  = 60 * vg.Centimeter
)

// Check reports whether a figure whose panels may have these names could be written to the target.
func (t Target) Check(panels []string) error {
	if _, err := formatOf(t.Path); err != nil {
		return err
	}
	if t.Width != 0 && !(leastWidth <= t.Width && t.Width <= mostWidth) {
		return cannotDraw(t.Path, fmt.Errorf("its width is %.3g cm and must be from %.0f to %.0f cm",
			t.Width/vg.Centimeter, leastWidth/vg.Centimeter, mostWidth/vg.Centimeter))
	}
	for _, name := range t.Panels {
		if i := letterIndex(name); !slices.Contains(panels, name) && (i < 0 || i >= len(panels)) {
			return cannotDraw(t.Path, fmt.Errorf("it has no panel %q: choose from %s", name, strings.Join(panels, ", ")))
		}
	}
	return output.CheckFile(t.Path)
}

const margin = 8 * vg.Inch / 72

// panelSize is the room that each panel has of itself. Its smallest text is of 9 points.
var panelSize = vg.Point{X: 3.75 * vg.Inch, Y: 3.5 * vg.Inch}

const (
	leastScale = 0.78          // at which that text is of 7 points, the least that journals allow
	leastPanel = 2.9 * vg.Inch // the narrowest that holds its title, its legend and its ticks
)

// A page lays panels out. They are drawn at one size, and then scaled.
type page struct {
	columns int
	panel   vg.Point // before scaling
	scale   float64
	printed bool // whether a width was asked for
}

// newPage fits at most so many columns into a width, or into any if that is 0. It scales text no
// further down than can be read, and beyond that it makes the panels narrower, and then the columns fewer.
func newPage(width vg.Length, panel vg.Point, columns int) page {
	if width == 0 {
		return page{columns: columns, panel: panel, scale: 1}
	}
	columns = min(columns, max(int(width/(leastScale*leastPanel)), 1))
	each := width / vg.Length(columns)
	scale := min(max(each/panel.X, leastScale), each/leastPanel)
	return page{columns: columns, panel: panel.Scale(each / scale / panel.X), scale: float64(scale), printed: true}
}

// width is before scaling.
func (p page) width() vg.Length { return vg.Length(p.columns) * p.panel.X }
