package graphio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Options adjusts reading. The zero value suits most files. Readers of vectors
// and pairs use only Warn and Progress.
type Options struct {
	Format     Format
	Weights    Weights
	Directions Directions
	Header     Header

	// Warn, if not nil, receives each warning as one line.
	Warn func(string)
	// Progress, if not nil, is called as bytes are read, before they are
	// unpacked. The total is -1 if it is not known.
	Progress func(done, total int64)
}

// A Format is a file format. Its text forms are auto, edges, csv, tsv, mtx,
// metis and dimacs.
type Format uint8

// EdgeList, CSV and TSV differ only in writing: a reader finds the separator.
const (
	AutoFormat Format = iota // from the content and the name
	EdgeList
	CSV
	TSV
	MatrixMarket
	METIS
	DIMACS
)

// Weights says what the numbers on a file's edges mean. Its text forms are
// conductance, resistance and ignore.
type Weights uint8

// The meanings of a weight.
const (
	Conductance   Weights = iota
	Resistance            // each is inverted, as suits lengths
	IgnoreWeights         // as if the file had none
)

// Directions says how to join the conductances of a pair listed both ways. Its
// text forms are equal, sum, mean and max.
type Directions uint8

// A pair listed one way keeps its weight under every rule.
const (
	EqualDirections Directions = iota // one edge if they agree, otherwise an error
	SumDirections
	MeanDirections
	MaxDirections
)

// Header says whether an edge list starts with a row that is no edge. Its text
// forms are auto, yes and no.
type Header uint8

// The answers to whether there is a header.
const (
	AutoHeader Header = iota
	WithHeader
	NoHeader
)

var (
	formats    = enum[Format]{"auto", "edges", "csv", "tsv", "mtx", "metis", "dimacs"}
	weightings = enum[Weights]{"conductance", "resistance", "ignore"}
	directions = enum[Directions]{"equal", "sum", "mean", "max"}
	headers    = enum[Header]{"auto", "yes", "no"}
)

// MarshalText implements [encoding.TextMarshaler].
func (f Format) MarshalText() ([]byte, error) { return formats.marshal(f) }

// UnmarshalText implements [encoding.TextUnmarshaler]. It also takes the file
// extensions that [FormatOf] knows, without their dots.
func (f *Format) UnmarshalText(text []byte) error {
	if format, ok := extensions["."+strings.ToLower(string(text))]; ok {
		*f = format
		return nil
	}
	return formats.unmarshal(f, text)
}

// MarshalText implements [encoding.TextMarshaler].
func (w Weights) MarshalText() ([]byte, error) { return weightings.marshal(w) }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (w *Weights) UnmarshalText(text []byte) error { return weightings.unmarshal(w, text) }

// MarshalText implements [encoding.TextMarshaler].
func (d Directions) MarshalText() ([]byte, error) { return directions.marshal(d) }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Directions) UnmarshalText(text []byte) error { return directions.unmarshal(d, text) }

// MarshalText implements [encoding.TextMarshaler].
func (h Header) MarshalText() ([]byte, error) { return headers.marshal(h) }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (h *Header) UnmarshalText(text []byte) error { return headers.unmarshal(h, text) }

func (o Options) check() error {
	return cmp.Or(formats.check(o.Format), weightings.check(o.Weights), directions.check(o.Directions), headers.check(o.Header))
}

// An enum lists the text forms of T's values, from 0.
type enum[T ~uint8] []string

func (e enum[T]) check(value T) error {
	if int(value) >= len(e) {
		return fmt.Errorf("%d is not a valid %[1]T", value)
	}
	return nil
}

func (e enum[T]) marshal(value T) ([]byte, error) {
	if err := e.check(value); err != nil {
		return nil, err
	}
	return []byte(e[value]), nil
}

func (e enum[T]) unmarshal(value *T, text []byte) error {
	i := slices.Index(e, strings.ToLower(string(text)))
	if i < 0 {
		return fmt.Errorf("want %s or %s", strings.Join(e[:len(e)-1], ", "), e[len(e)-1])
	}
	*value = T(i)
	return nil
}
