package graphio

import (
	"cmp"
	"errors"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/internal/job"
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
	// Separator is what stands between the columns of a table.
	Separator Separator
	// Where keeps only the rows of a table that meet the conditions: for each
	// column that they test, any of the values given.
	Where []Condition
	// PointColumns are the columns NAME, X, Y and perhaps Z of a table of positions,
	// or X and Y alone. NAME may be "none". A column's name says whether it is a
	// longitude or a latitude, unless its entry does, as in "lat=3". Left nil, they are guessed.
	PointColumns []string
	// PairsHeader is Header for a file of pairs.
	PairsHeader Header

	// Report, if not nil, is told how a graph was read, once it has been.
	Report func(Reading)
	// Warn, if not nil, receives each warning as one line.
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
	Format Format
	Member string    // the file in an archive, or ""
	Ends   [2]string // the columns or attributes that held the ends
	Weight string    // the one that held the weights, or "" if none did
	Names  string    // the attribute that named the nodes, or "" if the format has none
	Axes   [3]string // the columns or attributes that held the positions, as far as there were any
}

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
	case o.PointColumns != nil && (len(o.PointColumns) < 2 || len(o.PointColumns) > 4):
		return errors.New("-point-columns needs the columns NAME,X,Y or NAME,X,Y,Z")
	}
	return cmp.Or(formats.check(o.Format), weightings.check(o.Weights), directions.check(o.Directions), headers.check(o.Header), namings.check(o.Names), separators.check(o.Separator))
}

// forReaders returns the options as the readers of formats take them.
func (o *Options) forReaders() load.Options {
	opts := load.Options{
		Weights: load.Weights(o.Weights), Directions: load.Directions(o.Directions), Header: load.Header(o.Header), Names: load.Names(o.Names),
		EndColumns: o.EndColumns, WeightColumn: o.WeightColumn, PointColumns: o.PointColumns, Separator: separatorBytes[o.Separator],
	}
	for _, condition := range o.Where {
		opts.Where = append(opts.Where, load.Condition(condition))
	}
	if o.Format != AutoFormat {
		opts.Format = formats[o.Format]
	}
	return opts
}
