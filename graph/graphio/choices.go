package graphio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
)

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

// Names says what names the nodes in GraphML, GEXF, GML, Pajek and JSON. Its text forms
// are auto, id and label.
type Names uint8

// A node's label is its attribute "label" or "name".
const (
	AutoNames  = Names(load.AutoNames) // labels if every node has its own, otherwise ids
	IDNames    = Names(load.IDNames)
	LabelNames = Names(load.LabelNames)
)

// A Separator is what stands between the columns of a table. Its text forms are auto,
// space, tab, comma, semicolon and bar, or the character itself.
type Separator uint8

// Space stands for any run of spaces and tabs.
const (
	AutoSeparator Separator = iota
	Space
	Tab
	Comma
	Semicolon
	Bar
)

// separatorBytes holds the character of each Separator.
const separatorBytes = "\x00 \t,;|"

var (
	separators = enum[Separator]{"auto", "space", "tab", "comma", "semicolon", "bar"}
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

// MarshalText implements [encoding.TextMarshaler].
func (s Separator) MarshalText() ([]byte, error) { return separators.marshal(s) }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Separator) UnmarshalText(text []byte) error {
	if i := strings.Index(separatorBytes, strings.Replace(string(text), `\t`, "\t", 1)); i > 0 && (len(text) == 1 || string(text) == `\t`) {
		*s = Separator(i)
		return nil
	}
	return separators.unmarshal(s, text)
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
