package graphio

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
)

// Weights says what the numbers on a file's edges mean. Its text forms are
// auto, conductance, resistance and ignore.
type Weights uint8

// The meanings of a weight.
const (
	AutoWeights   = Weights(load.AutoWeights) // as the file names them
	Conductance   = Weights(load.Conductance)
	Resistance    = Weights(load.Resistance)    // each is inverted, as suits lengths
	IgnoreWeights = Weights(load.IgnoreWeights) // as if the file had none
)

// Directions says how to join the conductances of a pair listed both ways. Its
// text forms are auto, equal, sum, mean and max.
type Directions uint8

// A pair listed one way keeps its weight under every rule.
const (
	AutoDirections  = Directions(load.AutoDirections)  // one edge if they agree, and a question if not or if a directed file has one-way arcs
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
// are auto, id, label and place.
type Names uint8

// A node's label is its attribute "label" or "name".
const (
	AutoNames  = Names(load.AutoNames) // labels if every node has its own, otherwise ids
	IDNames    = Names(load.IDNames)   // in a table, words such as NA and Total are then names too
	LabelNames = Names(load.LabelNames)
	PlaceNames = Names(load.PlaceNames) // as AutoNames, but the edges of JSON give places in the list of nodes
)

// A Diagonal says what becomes of a matrix's diagonal where it exceeds a Laplacian's. Its text
// forms are auto, ground and ignore.
type Diagonal uint8

// The meanings of an excess.
const (
	AutoDiagonal   = Diagonal(load.AutoDiagonal)   // a question
	GroundDiagonal = Diagonal(load.GroundDiagonal) // an edge to a new node named "ground"
	IgnoreDiagonal = Diagonal(load.IgnoreDiagonal)
)

// A Decimal is the decimal mark. Its text forms are auto, point and comma.
type Decimal uint8

// Where one mark is chosen, the other separates thousands.
const (
	AutoDecimal Decimal = iota
	DecimalPoint
	DecimalComma
)

var thousandsMarks = [...]byte{DecimalPoint: ',', DecimalComma: '.'}

// A Separator is what stands between the columns of a table. Its text forms are auto,
// space, tab, comma, semicolon and bar, or any one character.
type Separator uint32

// Space stands for any run of spaces and tabs.
const (
	AutoSeparator Separator = iota
	Space
	Tab
	Comma
	Semicolon
	Bar
)

// namedSeparators holds the character of each Separator that has a name. Any other is Bar plus its character.
const namedSeparators = "\x00 \t,;|"

func (s Separator) character() rune {
	if s > Bar {
		return rune(s - Bar)
	}
	return rune(namedSeparators[s])
}

var (
	diagonals  = enum[Diagonal]{"auto", "ground", "ignore"}
	decimals   = enum[Decimal]{"auto", "point", "comma"}
	separators = enum[Separator]{"auto", "space", "tab", "comma", "semicolon", "bar"}
	namings    = enum[Names]{"auto", "id", "label", "place"}
	weightings = enum[Weights]{"auto", "conductance", "resistance", "ignore"}
	directions = enum[Directions]{"auto", "equal", "sum", "mean", "max"}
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
func (d Diagonal) MarshalText() ([]byte, error) { return diagonals.marshal(d) }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Diagonal) UnmarshalText(text []byte) error { return diagonals.unmarshal(d, text) }

// MarshalText implements [encoding.TextMarshaler].
func (d Decimal) MarshalText() ([]byte, error) { return decimals.marshal(d) }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Decimal) UnmarshalText(text []byte) error { return decimals.unmarshal(d, text) }

// MarshalText implements [encoding.TextMarshaler].
func (s Separator) MarshalText() ([]byte, error) {
	if s > Bar {
		return []byte(string(s.character())), nil
	}
	return separators.marshal(s)
}

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Separator) UnmarshalText(text []byte) error {
	characters := []rune(strings.Replace(string(text), `\t`, "\t", 1))
	switch {
	case len(characters) != 1:
		if separators.unmarshal(s, text) != nil {
			return errors.New("want auto, space, tab, comma, semicolon, bar or one character")
		}
	case strings.ContainsRune("\"\r\n\x00", characters[0]):
		return errors.New("a quote or a line end cannot stand between columns")
	case strings.ContainsRune(namedSeparators, characters[0]):
		*s = Separator(strings.IndexRune(namedSeparators, characters[0]))
	default:
		*s = Bar + Separator(characters[0])
	}
	return nil
}

// An enum lists the text forms of T's values, from 0.
type enum[T ~uint8 | ~uint32] []string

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
