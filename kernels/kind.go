package kernels

import (
	"fmt"
	"slices"
	"strings"
)

// Kind names an instruction set to run the kernels on.
type Kind uint8

// The kinds, slowest first.
const (
	Auto   Kind = iota // the fastest that this CPU has
	Go                 // portable Go
	AVX2               // AVX2, BMI2 and POPCNT
	AVX512             // those and AVX-512 F, BW, DQ, VL and VBMI2
)

var kindNames = []string{Auto: "auto", Go: "go", AVX2: "avx2", AVX512: "avx512"}

// String returns the name that [Kind.UnmarshalText] accepts.
func (k Kind) String() string {
	if int(k) >= len(kindNames) {
		return fmt.Sprintf("Kind(%d)", uint8(k))
	}
	return kindNames[k]
}

// MarshalText returns the name of k.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText sets k from its name.
func (k *Kind) UnmarshalText(name []byte) error {
	i := slices.Index(kindNames, string(name))
	if i < 0 {
		return fmt.Errorf("choose one of %s", strings.Join(kindNames, ", "))
	}
	*k = Kind(i)
	return nil
}

// Available returns the kinds that this CPU and build can run, slowest first.
func Available() []Kind { return append([]Kind{Go}, vectorKinds()...) }

// A Set is the kernels of one kind, known to run here. The zero Set runs Go.
type Set struct{ kind Kind }

// Select returns the kernels of the given kind, or an error if they cannot run here.
func Select(kind Kind) (Set, error) { return choose(kind, Available()) }

func choose(kind Kind, available []Kind) (Set, error) {
	best := available[len(available)-1]
	if kind == Auto {
		kind = best
	}
	if !slices.Contains(available, kind) {
		return Set{}, fmt.Errorf("this CPU or build lacks the %s kernel; the fastest it has is %s", kind, best)
	}
	return Set{kind}, nil
}

// Kind returns the kind of s, which is never [Auto].
func (s Set) Kind() Kind { return max(s.kind, Go) }

// Slack is the room, in elements, that a kernel may scribble on past its result.
// Writing whole vectors saves every kernel a loop for its last few elements.
const Slack = 64
