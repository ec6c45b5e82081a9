package graphio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
)

// Options adjusts reading. The zero value suits most files. Readers of vectors
// use only Warn and Progress, and readers of pairs PairsHeader too.
type Options struct {
	Format     Format
	Weights    Weights
	Directions Directions
	Header     Header

	// EndColumns are the columns of a table that hold an edge's ends: each a name
	// in the header, or a position from 1. Left empty, they are guessed.
	EndColumns [2]string
	// WeightColumn is likewise the column of weights, or their attribute in a
	// format that has attributes. "none" is the same as [IgnoreWeights].
	WeightColumn string
	Names        Names
	// Member is the file to read in an archive: its path, or the end of that.
	Member string
	// PairsHeader is Header for a file of pairs.
	PairsHeader Header

	// Report, if not nil, is told how a graph was read, once it has been.
	Report func(Reading)
	// Warn, if not nil, receives each warning as one line.
	Warn func(string)
	// Progress, if not nil, is called as bytes are read, before they are
	// unpacked. The total is -1 if it is not known.
	Progress func(done, total int64)
}

// A Reading says how a file was read. A column without a name goes by its position from 1.
type Reading struct {
	Format Format
	Member string    // the file in an archive, or ""
	Ends   [2]string // the columns or attributes that held the ends
	Weight string    // the one that held the weights, or "" if none did
	Names  string    // the attribute that named the nodes, or "" if the format has none
}

// Weights says what the numbers on a file's edges mean. Its text forms are
// conductance, resistance and ignore.
type Weights uint8

// The meanings of a weight.
const (
	Conductance   = Weights(load.Conductance)
	Resistance    = Weights(load.Resistance)    // each is inverted, as suits lengths
	IgnoreWeights = Weights(load.IgnoreWeights) // as if the file had none
)

// Directions says how to join the conductances of a pair listed both ways. Its
// text forms are equal, sum, mean and max.
type Directions uint8

// A pair listed one way keeps its weight under every rule.
const (
	EqualDirections = Directions(load.EqualDirections) // one edge if they agree, otherwise an error
	SumDirections   = Directions(load.SumDirections)
	MeanDirections  = Directions(load.MeanDirections)
	MaxDirections   = Directions(load.MaxDirections)
)

// Header says whether an edge list starts with a row that is no edge. Its text
// forms are auto, yes and no.
type Header uint8

// The answers to whether there is a header.
const (
	AutoHeader = Header(load.AutoHeader)
	WithHeader = Header(load.WithHeader)
	NoHeader   = Header(load.NoHeader)
)

// Names says what names the nodes in GraphML, GEXF, GML and Pajek. Its text forms
// are auto, id and label.
type Names uint8

// A node's label is its attribute "label" or "name".
const (
	AutoNames  = Names(load.AutoNames) // labels if every node has its own, otherwise ids
	IDNames    = Names(load.IDNames)
	LabelNames = Names(load.LabelNames)
)

var (
	namings    = enum[Names]{"auto", "id", "label"}
	weightings = enum[Weights]{"conductance", "resistance", "ignore"}
	directions = enum[Directions]{"equal", "sum", "mean", "max"}
	headers    = enum[Header]{"auto", "yes", "no"}
)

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

// MarshalText implements [encoding.TextMarshaler].
func (n Names) MarshalText() ([]byte, error) { return namings.marshal(n) }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (n *Names) UnmarshalText(text []byte) error { return namings.unmarshal(n, text) }

// check refuses options that are wrong for any file, and spells "none" as IgnoreWeights.
func (o *Options) check() error {
	if strings.EqualFold(o.WeightColumn, "none") {
		o.WeightColumn, o.Weights = "", IgnoreWeights
	}
	switch {
	case o.WeightColumn != "" && o.Weights == IgnoreWeights:
		return errors.New("-weight-column chooses weights that -weights ignore drops; give one of them")
	case (o.EndColumns[0] == "") != (o.EndColumns[1] == ""):
		return errors.New("-end-columns needs two columns")
	}
	return cmp.Or(formats.check(o.Format), weightings.check(o.Weights), directions.check(o.Directions), headers.check(o.Header), namings.check(o.Names))
}

// forReaders returns the options as the readers of formats take them.
func (o *Options) forReaders() load.Options {
	opts := load.Options{
		Weights: load.Weights(o.Weights), Directions: load.Directions(o.Directions), Header: load.Header(o.Header), Names: load.Names(o.Names),
		EndColumns: o.EndColumns, WeightColumn: o.WeightColumn,
	}
	if o.Format != AutoFormat {
		opts.Format = formats[o.Format]
	}
	return opts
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
