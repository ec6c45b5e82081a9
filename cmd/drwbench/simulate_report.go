package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/queues"
)

type simulateReport struct {
	header
	Seed     uint64      `json:"seed"`
	Graph    graphReport `json:"graph"`
	Source   *string     `json:"source"` // null unless there is exactly one
	Sources  int         `json:"sources"`
	Sink     string      `json:"sink"`
	Capacity capacity    `json:"capacity"`
	Loss     float64     `json:"loss"`
	Awake    float64     `json:"awake"`
	Buffer   *int64      `json:"buffer"`

	BetaStar       number `json:"beta_star"`
	BetaBound      number `json:"beta_bound"`
	Bottleneck     string `json:"bottleneck"`
	HittingTime    number `json:"hitting_time"`
	ExactDelivered number `json:"exact_delivered"`

	Forecast *studyForecast `json:"forecast"`
	Rates    []loadReport   `json:"rates"`
	Seconds  float64        `json:"seconds"`
	Complete bool           `json:"complete"`
}

type loadReport struct {
	Beta        float64 `json:"beta"`
	Load        number  `json:"load"`
	Stable      bool    `json:"stable"`
	Settled     bool    `json:"settled"`
	Complete    bool    `json:"complete"`
	Seeds       int     `json:"seeds"`
	BurnIn      int64   `json:"burn_in"`
	Rounds      int64   `json:"rounds"`
	SampleEvery int64   `json:"sample_every"`

	Throughput     *interval `json:"throughput"`
	Queued         *interval `json:"queued"`
	Delay          *interval `json:"delay"`
	Growth         *interval `json:"growth"`
	PotentialError *interval `json:"potential_error"`
	Delivered      *interval `json:"delivered"`
	Lost           *interval `json:"lost"`
	Dropped        *interval `json:"dropped"`
	*journeyReport           // nil without -delays

	Packets packetsReport `json:"packets"`
}

type journeyReport struct {
	Hops     *interval `json:"hops"`
	DelayP50 *interval `json:"delay_p50"`
	DelayP90 *interval `json:"delay_p90"`
	DelayP99 *interval `json:"delay_p99"`
}

type packetsReport struct {
	Born      int64 `json:"born"`
	Delivered int64 `json:"delivered"`
	Lost      int64 `json:"lost"`
	Dropped   int64 `json:"dropped"`
	Queued    int64 `json:"queued"`
}

type interval struct {
	Mean number `json:"mean"`
	Low  number `json:"low"`
	High number `json:"high"`
}

func intervalOf(i queues.Interval) *interval {
	if math.IsNaN(i.Mean) {
		return nil
	}
	return &interval{number(i.Mean), number(i.Low), number(i.High)}
}

// loadOf returns NaN at an unlimited capacity.
func loadOf(r queues.Rate) float64 {
	if r.Load == 0 {
		return math.NaN()
	}
	return r.Load
}

func settled(r queues.Rate) bool { return r.Stable && r.Complete && r.NeedsBurnIn == 0 }

// openSimulateReport prints the network, and what is known of it exactly.
func (a *app) openSimulateReport(in *input, sources []float64, exact queues.Exact, opts queues.Options) *simulateReport {
	r := &simulateReport{
		header: a.header(), Seed: opts.Seed, Graph: a.describe(in), Sink: in.Name(exact.Sink),
		Capacity: capacity(opts.Capacity), Loss: opts.Loss, Awake: opts.Awake,
		BetaStar: number(exact.BetaStar), BetaBound: number(exact.BetaBound), Bottleneck: in.Name(exact.Bottleneck),
		HittingTime: number(exact.HittingTime), ExactDelivered: number(exact.Delivered),
	}
	for _, rate := range sources {
		if rate > 0 {
			r.Sources++
		}
	}
	from := counted(r.Sources, "source")
	if r.Sources == 1 {
		r.Source = new(in.Name(slices.IndexFunc(sources, func(rate float64) bool { return rate > 0 })))
		from = "source " + output.ShowName(*r.Source)
	}
	a.linef("packets", "from %s to sink %s, at capacity %v", from, output.ShowName(r.Sink), r.Capacity)
	if faults := faultsOf(opts); faults != nil {
		a.linef("faults", "%s", strings.Join(faults, "; "))
	}
	if opts.Buffer > 0 {
		r.Buffer = &opts.Buffer
	}

	if math.IsInf(exact.BetaStar, 1) {
		a.linef("exact", "there is no β*: at an unlimited capacity every rate is stable")
		a.linef("", "the busiest node is %s", output.ShowName(r.Bottleneck))
	} else {
		a.linef("exact", "β* = %.9g packets a round, the critical rate; the bottleneck is node %s", exact.BetaStar, output.ShowName(r.Bottleneck))
		a.linef("", "Lemma 1's bound on it is %.9g, which is %.3g times less", exact.BetaBound, exact.BetaStar/exact.BetaBound)
	}
	if opts.Loss > 0 {
		a.linef("", "the hitting time, without loss, is %.9g hops", exact.HittingTime)
	} else {
		a.linef("", "the hitting time is %.9g hops", exact.HittingTime)
	}
	if opts.Buffer > 0 {
		a.linef("", "these are for queues of any length: with buffers every rate is stable, and nothing else is known exactly")
	} else if opts.Loss > 0 {
		a.linef("", "at a stable rate %.4g%% of the packets are delivered", 100*exact.Delivered)
	}
	return r
}

func faultsOf(opts queues.Options) (faults []string) {
	if opts.Loss > 0 {
		faults = append(faults, fmt.Sprintf("a hop loses its packet with chance %g", opts.Loss))
	}
	if opts.Awake < 1 {
		faults = append(faults, fmt.Sprintf("a node is awake with chance %g", opts.Awake))
	}
	if opts.Buffer > 0 {
		faults = append(faults, "a queue holds "+counted(opts.Buffer, "packet"))
	}
	return faults
}

// closeSimulateReport prints what was measured, and warns of the rates that had not settled.
func (a *app) closeSimulateReport(report *simulateReport, rates []queues.Rate, f *simulateFlags) error {
	report.Complete = true
	for _, r := range rates {
		line := loadReport{
			r.Beta, number(loadOf(r)), r.Stable, settled(r), r.Complete, r.Seeds, r.BurnIn, r.Rounds, r.SampleEvery,
			intervalOf(r.Throughput), intervalOf(r.Queued), intervalOf(r.Delay), intervalOf(r.Growth), intervalOf(r.PotentialError),
			intervalOf(r.Delivered), intervalOf(r.Lost), intervalOf(r.Dropped), nil, packetsReport(r.Packets),
		}
		if f.Delays {
			line.journeyReport = &journeyReport{intervalOf(r.Hops), intervalOf(r.DelayP50), intervalOf(r.DelayP90), intervalOf(r.DelayP99)}
		}
		report.Rates, report.Complete = append(report.Rates, line), report.Complete && r.Complete
	}
	if !a.json {
		a.printRates(rates, f)
	}
	for _, r := range rates {
		if r.NeedsBurnIn > 0 {
			a.warn(fmt.Sprintf("at %s the queues had not settled, so their lengths and delays are too low: try -burn-in %d", nameOf(r), r.NeedsBurnIn))
		}
	}
	return printJSON(a, report)
}

func nameOf(r queues.Rate) string {
	if r.Load == 0 {
		return fmt.Sprintf("β = %.6g", r.Beta)
	}
	return fmt.Sprintf("load %.6g", r.Load)
}
