package table

import (
	"fmt"
	"slices"
	"strings"
)

// A Solver is a column of the table.
type Solver string

// The solvers. The paper's table has DRW, Zouzias and Tutunov.
const (
	DRW             Solver = "drw"              // the paper's process
	Signed          Solver = "signed"           // signed packets
	Rotor           Solver = "rotor"            // signed packets with rotors
	Zouzias         Solver = "zouzias"          // Kaczmarz gossip
	Tutunov         Solver = "tutunov"          // Chebyshev iteration on a-priori bounds
	TutunovSpectrum Solver = "tutunov-spectrum" // Chebyshev iteration on the true spectrum
)

// Solvers lists every solver, in the order of the report.
var Solvers = []Solver{DRW, Signed, Rotor, Zouzias, Tutunov, TutunovSpectrum}

// IsSigned reports whether the solver moves signed packets.
func (s Solver) IsSigned() bool { return s == Signed || s == Rotor }

// Random reports whether the solver's result depends on a seed.
func (s Solver) Random() bool { return s != Tutunov && s != TutunovSpectrum && !s.IsComputed() }

var claims = map[Topology]map[Solver]float64{
	Complete:   {DRW: 2, Zouzias: 2, Tutunov: 2.5},
	Star:       {DRW: 2, Zouzias: 2, Tutunov: 2.5},
	BinaryTree: {DRW: 1, Zouzias: 2, Tutunov: 1.5},
	Grid:       {DRW: 1, Zouzias: 2, Tutunov: 1.5},
	ErdosRenyi: {DRW: 1, Zouzias: 1, Tutunov: 1.5},
	RGG:        {DRW: 1, Zouzias: 2, Tutunov: 1.5},
	RGGKNN:     {DRW: 1, Zouzias: 2, Tutunov: 1.5},
	Ramanujan:  {DRW: 1, Zouzias: 1, Tutunov: 1.5},
	Path:       {DRW: 2, Zouzias: 3, Tutunov: 1.5},
}

// Claim returns the exponent c of the paper's bound Õ(n^c) on model time, if
// the paper has one for this solver.
func Claim(t Topology, s Solver) (exponent float64, ok bool) {
	exponent, ok = claims[t][s]
	return exponent, ok
}

// ParseList returns those of the valid names that stand in a comma-separated
// list, in their own order. The kind of thing named is for the error message.
func ParseList[T ~string](kind, list string, valid []T) ([]T, error) {
	var named []T
	for name := range strings.SplitSeq(list, ",") {
		value, err := parseName(kind, strings.TrimSpace(name), valid)
		if err != nil {
			return nil, err
		}
		named = append(named, value)
	}
	return slices.DeleteFunc(slices.Clone(valid), func(v T) bool { return !slices.Contains(named, v) }), nil
}

func parseName[T ~string](kind, name string, valid []T) (T, error) {
	if !slices.Contains(valid, T(name)) {
		return "", fmt.Errorf("the table has no %s %q: choose from %s", kind, name, Join(valid, ", "))
	}
	return T(name), nil
}

// Join is [strings.Join] for solvers and topologies.
func Join[T ~string](names []T, separator string) string {
	plain := make([]string, len(names))
	for i, name := range names {
		plain[i] = string(name)
	}
	return strings.Join(plain, separator)
}
