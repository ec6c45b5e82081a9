package main

import (
	"flag"
	"fmt"
)

// pairFlags name a source and a sink.
type pairFlags struct{ source, sink string }

func definePairFlags(flags *flag.FlagSet) *pairFlags {
	f := &pairFlags{}
	flags.StringVar(&f.source, "source", "", "the `node` where a unit current enters (default: one of a far-apart pair)")
	flags.StringVar(&f.sink, "sink", "", "the `node` where it leaves")
	return f
}

// checkPair returns an error unless both flags are given or neither, and not beside the other flag.
func (a *app) checkPair(other string) error {
	switch {
	case a.given("source") != a.given("sink"):
		return usagef("-source and -sink go together")
	case a.given("source") && a.given(other):
		return usagef("give either -source and -sink or -%s", other)
	}
	return nil
}

// resolvePair returns the nodes that the flags name, or else the graph's default pair.
func (a *app) resolvePair(in *input, f *pairFlags) (pair [2]int, err error) {
	switch {
	case a.given("source"):
		for i, name := range []string{f.source, f.sink} {
			if pair[i], err = in.lookup(name); err != nil {
				return pair, err
			}
		}
		return pair, nil
	case in.pair != nil:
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
