package main

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/spanning"
)

func TestLowForecastIsCorrectedAtEachDoubling(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		a := &app{meter: newMeter(&screen), flags: newFlags("solve")}
		correct := a.newReporter()
		a.meter.begin("solving")
		correct(solver.Progress{Unit: "rounds", Done: 1, Total: 100})
		correct(solver.Progress{Unit: "rounds", Done: 101, Total: 250, Corrected: true}) // too soon for anyone to be waiting
		time.Sleep(2 * time.Second)
		for _, total := range []int64{150, 300, 500, 700} {
			correct(solver.Progress{Phase: "β=0.5", Unit: "rounds", Done: 120, Total: total, Corrected: true})
		}
		a.meter.clear()
		assert.Regexp(t, `\Aforecast: too low.* 3e\+02 rounds at β=0.5\nforecast: too low.* 7e\+02 rounds.*\n\z`, screen.String())
	})
}

func TestLargerPhiIsAdvisedOnlyIfThereIsOne(t *testing.T) {
	for phi, advised := range map[float64]bool{0: true, 0.5: true, 1: false} {
		advice := (&treeWork{opts: spanning.Options{Phi: phi}}).adviseOnMemory(errors.New("no room"))
		assert.Equal(t, advised, strings.Contains(advice.Error(), "-phi"), advice)
	}
}
