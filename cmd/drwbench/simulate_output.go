package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/queues"
)

// A measure is a column of the report and three of -out, under its name in JSON.
type measure struct {
	name string
	of   func(queues.Rate) queues.Interval
}

var (
	queueMeasures = []measure{
		{"throughput", func(r queues.Rate) queues.Interval { return r.Throughput }},
		{"queued", func(r queues.Rate) queues.Interval { return r.Queued }},
		{"delay", func(r queues.Rate) queues.Interval { return r.Delay }},
		{"growth", func(r queues.Rate) queues.Interval { return r.Growth }},
		{"potential_error", func(r queues.Rate) queues.Interval { return r.PotentialError }},
	}
	faultMeasures = []measure{
		{"delivered", func(r queues.Rate) queues.Interval { return r.Delivered }},
		{"lost", func(r queues.Rate) queues.Interval { return r.Lost }},
		{"dropped", func(r queues.Rate) queues.Interval { return r.Dropped }},
	}
	journeyMeasures = []measure{
		{"hops", func(r queues.Rate) queues.Interval { return r.Hops }},
		{"delay_p50", func(r queues.Rate) queues.Interval { return r.DelayP50 }},
		{"delay_p90", func(r queues.Rate) queues.Interval { return r.DelayP90 }},
		{"delay_p99", func(r queues.Rate) queues.Interval { return r.DelayP99 }},
	}
)

// printRates prints a line for each rate, in each of the tables that apply.
func (a *app) printRates(rates []queues.Rate, f *simulateFlags) {
	faulty, delay := faultsOf(f.Options) != nil, "follows from Little's law"
	if faulty || f.Delays {
		delay = "is that of the packets delivered"
	}
	a.linef("simulated", "means over the seeds ± their 95%% intervals; the delay, in rounds, %s", delay)
	a.printMeasures(rates, []string{"β", "stable"}, queueMeasures, func(r queues.Rate) []string {
		state := "yes"
		switch {
		case !r.Stable:
			state = "no"
		case r.NeedsBurnIn > 0:
			state = "yes, unsettled"
		}
		if !r.Complete {
			state += ", unfinished"
		}
		return []string{fmt.Sprintf("%.6g", r.Beta), state}
	})
	if faulty {
		a.printMeasures(rates, nil, faultMeasures, nil)
	}
	if f.Delays {
		a.printMeasures(rates, nil, journeyMeasures, nil)
	}
	a.printMeasures(rates, []string{"seeds", "burn-in", "rounds", "queues sampled every"}, nil, func(r queues.Rate) []string {
		return []string{grouped(r.Seeds), grouped(r.BurnIn), grouped(r.Rounds), counted(r.SampleEvery, "round")}
	})
}

// printMeasures prints a table: the load, then any columns of words, then the measures.
func (a *app) printMeasures(rates []queues.Rate, titles []string, measures []measure, words func(queues.Rate) []string) {
	first, key := "load", loadOf
	if rates[0].Load == 0 {
		first, key = "rate", func(r queues.Rate) float64 { return r.Beta }
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	row := append([]string{first}, titles...)
	for _, m := range measures {
		row = append(row, strings.ReplaceAll(m.name, "_", " "))
	}
	fmt.Fprintln(table, strings.Join(row, "\t")+"\t")
	for _, r := range rates {
		if row = []string{fmt.Sprintf("%.6g", key(r))}; words != nil {
			row = append(row, words(r)...)
		}
		for _, m := range measures {
			row = append(row, plusOrMinus(m.of(r)))
		}
		fmt.Fprintln(table, strings.Join(row, "\t")+"\t")
	}
	_ = table.Flush() // into a strings.Builder
	a.print("\n" + text.String())
}

// plusOrMinus writes an interval to two digits of its half-width.
func plusOrMinus(i queues.Interval) string {
	half := max(i.High-i.Mean, i.Mean-i.Low)
	switch {
	case math.IsNaN(i.Mean):
		return "-"
	case !(half > 1e-12*math.Abs(i.Mean)):
		return fmt.Sprintf("%.5g", i.Mean)
	case max(math.Abs(i.Mean), half) < 1e-4:
		return fmt.Sprintf("%.2e ± %.1e", i.Mean, half)
	}
	decimals := max(1-int(math.Floor(math.Log10(half))), 0)
	return strconv.FormatFloat(i.Mean, 'f', decimals, 64) + " ± " + strconv.FormatFloat(half, 'f', decimals, 64)
}

// writeStudy writes every file that was asked for, even if one of them fails.
func (a *app) writeStudy(in *input, exact queues.Exact, rates []queues.Rate, f *simulateFlags) error {
	measures := slices.Concat(queueMeasures, faultMeasures)
	if f.Delays {
		measures = append(measures, journeyMeasures...)
	}
	failures := []error{a.writeRates(f.out, rates, measures), a.writeNodes(f.nodesOut, in, rates), a.writeLengths(f.histogram, rates)}
	if f.plot != "" {
		a.meter.Begin("drawing " + f.plot)
		failures = append(failures, picture.Queues(f.plot, in.Graph, exact, rates))
	}
	return errors.Join(failures...)
}

func (a *app) writeRates(path string, rates []queues.Rate, measures []measure) error {
	columns := []string{"beta", "load", "stable", "settled", "complete", "seeds", "burn_in", "rounds", "sample_every"}
	for _, m := range measures {
		columns = append(columns, m.name, m.name+"_low", m.name+"_high")
	}
	return a.writeCSV(path, columns, func(w *output.CSV) {
		for _, r := range rates {
			w.Float(r.Beta)
			floatOrBlank(w, loadOf(r))
			for _, yes := range []bool{r.Stable, settled(r), r.Complete} {
				w.Bool(yes)
			}
			for _, n := range []int64{int64(r.Seeds), r.BurnIn, r.Rounds, r.SampleEvery} {
				w.Int(n)
			}
			for _, m := range measures {
				i := m.of(r)
				for _, x := range []float64{i.Mean, i.Low, i.High} {
					floatOrBlank(w, x)
				}
			}
			w.EndRow()
		}
	})
}

func (a *app) writeNodes(path string, in *input, rates []queues.Rate) error {
	return a.writeCSV(path, []string{"beta", "node", "eta", "mean_queue", "max_queue"}, func(w *output.CSV) {
		for _, r := range rates {
			for u, eta := range r.Eta {
				w.Float(r.Beta)
				w.Name(in.Name(u))
				if w.Float(eta); r.MeanQueue == nil { // it stopped before its first sample
					w.Text("")
					w.Text("")
				} else {
					w.Float(r.MeanQueue[u])
					w.Int(r.MaxQueue[u])
				}
				w.EndRow()
			}
		}
	})
}

func (a *app) writeLengths(path string, rates []queues.Rate) error {
	return a.writeCSV(path, []string{"beta", "length", "count", "share"}, func(w *output.CSV) {
		for _, r := range rates {
			total := int64(0)
			for _, bin := range r.Lengths {
				total += bin.Count
			}
			for _, bin := range r.Lengths {
				w.Float(r.Beta)
				w.Int(bin.Value)
				w.Int(bin.Count)
				w.Float(float64(bin.Count) / float64(total))
				w.EndRow()
			}
		}
	})
}
