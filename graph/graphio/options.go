package graphio

import (
	"cmp"
	"errors"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/job"
)

// Options adjusts reading. The zero value suits most files. Readers of vectors, pairs and
// nodes use only the fields from Encoding on.
type Options struct {
	Format     Format
	Weights    Weights
	Directions Directions
	Header     Header
	Diagonal   Diagonal

	// EndColumns are the columns of a table that hold an edge's ends: each a name
	// in the header, or a position from 1. Left empty, they are found.
	EndColumns [2]string
	// WeightColumn is likewise the column of weights, or their attribute in a
	// format that has attributes. "none" is the same as [IgnoreWeights].
	WeightColumn string
	Names        Names
	// Member is the file to read in an archive: its path, or the end of that.
	Member string
	// Separator is what stands between the columns of a table.
	Separator Separator
	// Where keeps only the rows of a table that meet the conditions: for each
	// column that they test, any of the values given.
	Where []Condition
	// PointColumns are the columns NAME, X, Y and perhaps Z of a table of positions,
	// or X and Y alone. NAME may be "none". A column's name says whether it is a
	// longitude or a latitude, unless its entry does, as in "lat=3". Left nil, they are found.
	PointColumns []string

	// Encoding is that of text without a byte-order mark, by a name that web browsers know, such
	// as "windows-1252". Left empty, it is the one in an XML declaration, or else UTF-8.
	Encoding string
	Decimal  Decimal
	// NodeOrder says that values and positions without names are in node order.
	NodeOrder bool
	// PairsHeader and PairsColumns are Header and EndColumns for a file of pairs.
	PairsHeader  Header
	PairsColumns [2]string

	// Report, if not nil, is told how a graph was read, once it has been.
	Report func(Reading)
	// Warn, if not nil, is told what was dropped from a vector or a list of nodes, for which
	// there is no Report.
	Warn func(string)
	// Progress, if not nil, is called as bytes are read, before they are
	// unpacked. The total is 0 if it is not known.
	Progress func(Progress)
}

// Progress says that a Phase of the work has Done so many of a Unit, out of a Total.
type Progress = job.Progress

// A Condition is met by a row that has Value in Column, which is a name in the header or
// a position from 1. Text is compared in any letter case, and numbers by their value.
type Condition struct{ Column, Value string }

// A Reading says how a file was read. A column without a name goes by its position from 1.
type Reading struct {
	Format   Format
	Member   string    // the file in an archive, or ""
	Ends     [2]string // the columns or attributes that held the ends
	Weight   string    // the one that held the weights, or "" if none did
	Inverted bool      // the weights were resistances
	Names    string    // the attribute that named the nodes, or "" if the format has none
	Axes     [3]string // the columns or attributes that held the positions, as far as there were any
	Notes    []string  // facts, such as the self-loops that were dropped
}

// A QuestionError is the error for a file that can be read in more than one way. It holds the
// File, its Columns with a Sample row, and all its Questions. Each of those has a Line, what was
// Found there, and Answers, each with its Meaning and the drwbench Flags that choose it.
type QuestionError = text.QuestionError

// check refuses options that are wrong for any file.
func (o *Options) check() error {
	switch {
	case o.WeightColumn != "" && !strings.EqualFold(o.WeightColumn, "none") && o.Weights == IgnoreWeights:
		return errors.New("-weight-column chooses weights that -weights ignore drops; give one of them")
	case (o.EndColumns[0] == "") != (o.EndColumns[1] == ""):
		return errors.New("-end-columns needs two columns")
	case (o.PairsColumns[0] == "") != (o.PairsColumns[1] == ""):
		return errors.New("-pairs-columns needs two columns")
	case o.PointColumns != nil && (len(o.PointColumns) < 2 || len(o.PointColumns) > 4):
		return errors.New("-point-columns needs the columns NAME,X,Y or NAME,X,Y,Z")
	}
	return cmp.Or(formats.check(o.Format), weightings.check(o.Weights), directions.check(o.Directions),
		headers.check(o.Header), headers.check(o.PairsHeader), namings.check(o.Names), diagonals.check(o.Diagonal), decimals.check(o.Decimal))
}

// forReaders returns the options as the readers of formats take them.
func (o *Options) forReaders() load.Options {
	opts := load.Options{
		Weights: load.Weights(o.Weights), Directions: load.Directions(o.Directions), Header: load.Header(o.Header), Names: load.Names(o.Names),
		EndColumns: o.EndColumns, WeightColumn: o.WeightColumn, PointColumns: o.PointColumns,
		Separator: o.Separator.character(), Diagonal: load.Diagonal(o.Diagonal), NodeOrder: o.NodeOrder,
	}
	if strings.EqualFold(o.WeightColumn, "none") {
		opts.WeightColumn, opts.Weights = "", load.IgnoreWeights
	}
	for _, condition := range o.Where {
		opts.Where = append(opts.Where, load.Condition(condition))
	}
	if o.Format != AutoFormat {
		opts.Format = formats[o.Format]
	}
	return opts
}
