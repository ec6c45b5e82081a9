package main

import (
	"fmt"

	"github.com/drw/drw/internal/output"
)

// pairFlags name a source and a sink.
type pairFlags struct{ source, sink string }

func definePairFlags(flags *flags) *pairFlags {
	f := &pairFlags{}
	flags.problem.StringVar(&f.source, "source", "", "the `node` where a unit current enters (default: one of a far-apart pair)")
	flags.problem.StringVar(&f.sink, "sink", "", "the `node` where it leaves")
	return f
}

// checkPair returns an error unless both flags are given or neither, and not beside the other flag.
func (a *app) checkPair(other string) error {
	switch {
	case a.flags.given("source") != a.flags.given("sink"):
		return usagef("-source and -sink go together")
	case a.flags.given("source") && a.flags.given(other):
		return usagef("give either -source and -sink or -%s", other)
	}
	return nil
}

// resolvePair returns the nodes that the flags name, or else the graph's default pair.
func (a *app) resolvePair(in *input, f *pairFlags) (pair [2]int, err error) {
	if !a.flags.given("source") {
		return in.defaultPair()
	}
	for i, name := range []string{f.source, f.sink} {
		if pair[i], err = in.lookup(name); err != nil {
			return pair, err
		}
	}
	return pair, nil
}

// defaultPair returns a topology's own source and sink, or two nodes that are far apart.
func (in *input) defaultPair() (pair [2]int, err error) {
	if in.pair != nil {
		return *in.pair, nil
	}
	u, v, ok := in.FarPair()
	if !ok {
		return pair, fmt.Errorf("%s has no edge for a current to flow along", in.name)
	}
	return [2]int{u, v}, nil
}

func (in *input) lookup(name string) (int, error) {
	u, ok := in.Lookup(name)
	switch {
	case ok:
		return u, nil
	case in.Nodes() == 0:
		return 0, fmt.Errorf("%s has no node %q: it has no nodes at all", in.name, name)
	}
	return 0, fmt.Errorf("%s has no node %q: its nodes run from %q to %q", in.name, name, in.Name(0), in.Name(in.Nodes()-1))
}

// terminals are the nodes at which a right-hand side is not zero.
type terminals struct {
	sources, sinks int // how many
	source, sink   int // the last of each
}

func terminalsOf(b []float64) (t terminals) {
	for u, x := range b {
		if x > 0 {
			t.sources++
			t.source = u
		} else if x < 0 {
			t.sinks++
			t.sink = u
		}
	}
	return t
}

// onlyName returns the name of a node if it is the only one of its kind, and otherwise nil.
func onlyName(in *input, count, u int) *string {
	if count != 1 {
		return nil
	}
	return new(in.Name(u))
}

// describeEnds names the only source or sink, or else counts them.
func describeEnds(in *input, count, u int, kind string) string {
	if count != 1 {
		return output.Counted(count, kind)
	}
	return kind + " " + output.ShowName(in.Name(u))
}
