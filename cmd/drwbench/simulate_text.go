package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/queues"
	"github.com/drw/drw/solver"
)

// printNetwork prints the network, and what is known of it exactly.
func (w *simulateWork) printNetwork() {
	o, exact := w.opts, w.exact
	from := describeEnds(w.in, w.terminals.sources, w.terminals.source, "source")
	to := describeEnds(w.in, len(exact.Sinks), exact.Sink, "sink")
	w.linef("packets", "from %s to %s, at capacity %v", from, to, capacity(o.Capacity))
	if exact.CutOff > 0 {
		w.linef("", "left out: %s with no path to a sink", output.Counted(exact.CutOff, "node"))
	}
	if o.Routing == engine.Rotor {
		w.printRouting(solver.RoutingRotor)
	}
	if o.Service.Ordered() {
		w.linef("service", "%s", serviceWords[o.Service])
	}
	if faults := w.faults(); faults != nil {
		w.linef("faults", "%s", strings.Join(faults, "; "))
	}
	w.printCriticalRate()
	w.printJourney()
}

var serviceWords = map[queues.Service]string{
	queues.FIFO: "fifo: a node sends the packet that came first",
	queues.LIFO: "lifo: a node sends the packet that came last",
}

func (w *simulateWork) printCriticalRate() {
	exact := w.exact
	bottleneck := output.ShowName(w.in.Name(exact.Bottleneck))
	if math.IsInf(exact.BetaStar, 1) {
		w.linef("exact", "there is no β*: at an unlimited capacity every rate is stable")
		w.linef("", "the busiest node is %s", bottleneck)
		return
	}
	w.linef("exact", "β* = %.9g packets a round, the critical rate; the bottleneck is node %s", exact.BetaStar, bottleneck)
	if !math.IsNaN(exact.BetaBound) {
		w.linef("", "Lemma 1's bound on it is %.9g, which is %.3g times less", exact.BetaBound, exact.BetaStar/exact.BetaBound)
	}
}

// printJourney prints what is known of one packet's way.
func (w *simulateWork) printJourney() {
	o, exact := w.opts, w.exact
	if o.Loss > 0 || o.Links != "" {
		w.linef("", "a packet is sent %.9g times; the hitting time, were no hop to fail, is %.9g hops", exact.Sends, exact.HittingTime)
	} else {
		w.linef("", "the hitting time is %.9g hops", exact.HittingTime)
	}
	if o.Buffer > 0 {
		w.linef("", "these are for queues of any length: with buffers every rate is stable, and nothing else is known exactly")
		return
	}
	if o.Loss > 0 || o.Links == queues.Lossy {
		w.linef("", "at a stable rate %s of the packets are delivered", output.Percent(exact.Delivered))
	}
	for i, u := range exact.Sinks {
		if len(exact.Sinks) > 1 {
			w.linef("", "at a stable rate sink %s gets a share of %.6g", output.ShowName(w.in.Name(u)), exact.Shares[i])
		}
	}
}

// A fault is one of a network's, in a sentence and in a word or two.
type fault struct{ sentence, label string }

func (w *simulateWork) allFaults() (faults []fault) {
	o := w.opts
	switch o.Links {
	case queues.Lossy:
		faults = append(faults, fault{"a hop succeeds with its link's weight as the chance, and else loses its packet", "lossy links"})
	case queues.Retry:
		faults = append(faults, fault{"a hop succeeds with its link's weight as the chance, and else leaves its packet in the queue", "links that retry"})
	}
	if o.Loss > 0 {
		faults = append(faults, fault{fmt.Sprintf("a hop loses its packet with chance %g", o.Loss), fmt.Sprintf("loss %g", o.Loss)})
	}
	if o.Awake < 1 {
		faults = append(faults, fault{fmt.Sprintf("a node is awake with chance %g", o.Awake), fmt.Sprintf("awake %g", o.Awake)})
	}
	if o.Buffer > 0 {
		faults = append(faults, fault{"a queue holds " + output.Counted(o.Buffer, "packet"), fmt.Sprintf("buffer %d", o.Buffer)})
	}
	return faults
}

// faults describes each that the network has.
func (w *simulateWork) faults() (sentences []string) {
	for _, f := range w.allFaults() {
		sentences = append(sentences, f.sentence)
	}
	return sentences
}

// faultLabels names them for a figure.
func (w *simulateWork) faultLabels() (labels []string) {
	for _, f := range w.allFaults() {
		labels = append(labels, f.label)
	}
	return labels
}

// printRates prints a line for each rate in each of the tables that apply.
func (w *simulateWork) printRates() {
	delay := "follows from Little's law"
	if w.follows() {
		delay = "is that of the packets delivered"
	}
	w.linef("simulated", "means over the seeds with their 95%% intervals; the delay, in rounds, %s", delay)

	w.printText(w.results.Text())
}
