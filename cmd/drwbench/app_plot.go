package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/drw/drw/internal/picture"
)

// definePlot declares the flags of a figure that shows what is said.
func (f *flags) definePlot(shows string) {
	f.outputVar(&f.plot.Path, "plot", "draw "+shows+" in `FILE`, .svg, .png or .pdf")
	f.output.Var((*length)(&f.plot.Width), "plot-width", "fit the plot to this `width` on a page, such as 8.5cm, 3.3in or 240pt")
}

// definePanels declares the flag that chooses among a figure's panels, which are described.
func (f *flags) definePanels(panels string) {
	f.output.Var((*words)(&f.plot.Panels), "panels", "plot only this `LIST` of panels, by letter or by name: "+panels)
}

// checkPlot makes sure that a plot, if one is asked for, can be drawn. Its panels have the given names.
func (f *flags) checkPlot(panels []string) error {
	if f.plot.Path == "" {
		return f.needs("-plot", "plot-width", "panels")
	}
	return f.plot.Check(panels)
}

// draw draws the plot, if it was asked for.
func (a *app) draw(draw func(picture.Target) error) error {
	target := a.flags.plot
	if target.Path == "" {
		return nil
	}
	target.Path = a.placeFor(target.Path)
	a.meter.begin("drawing " + target.Path)
	return draw(target)
}

// A length is a distance on a page, with its unit.
type length vg.Length

func (l *length) String() string {
	if *l == 0 {
		return ""
	}
	return fmt.Sprintf("%.4gcm", vg.Length(*l)/vg.Centimeter)
}

var withUnit = regexp.MustCompile(`^[\d.]+(cm|mm|in|pt)$`)

func (l *length) Set(text string) error {
	text = strings.ReplaceAll(text, " ", "")
	parsed, err := vg.ParseLength(text)
	if err != nil || parsed == 0 || !withUnit.MatchString(text) {
		return errors.New("want a length with its unit, which is cm, mm, in or pt")
	}
	*l = length(parsed)
	return nil
}
