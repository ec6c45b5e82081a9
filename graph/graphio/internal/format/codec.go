// Package format reads and writes each kind of file: a graph through the [Codec] of its
// format, and the positions, vectors, pairs and nodes that go with one.
package format

import (
	"context"
	"fmt"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Codec is all that is known of one format. Any function but Read may be nil.
type Codec struct {
	Name       string
	Extensions []string
	Offers     Choices

	// A format is recognised in one of four ways, which are tried in this order. Binary
	// judges a file that is not text, and is the only way in which such a file is read.
	// Opens judges the head of a file, whose first line may be all of it. Marked
	// looks for a line that says what the file is. Resembles judges from the first
	// lines, and is told whether the file has one of the Extensions.
	Binary    func(*text.File) bool
	Opens     func(head []byte) bool
	Marked    func(*text.Scanner) bool
	Resembles func(b *load.Builder, named bool) bool
	// Title, if not empty, is how an error names the format after Resembles chose it.
	Title string

	Read func(*load.Builder) (*graph.Graph, error)

	// Check returns the reason why a graph would not read back after Print, if any.
	Check func(context.Context, *graph.Graph) error
	Print func(*Printer)
	// Changes says what a reader of the printed graph would find changed, or returns "".
	Changes func(*graph.Graph) string
}

// Choices are the kinds of option that make sense for a format.
type Choices uint8

// Each choice is named for what the format has.
const (
	Columns    Choices = 1 << iota // with a row for each edge
	Separators                     // of several kinds, between its fields
	Attributes                     // of edges, by name
	Labels                         // of nodes, beside their ids
	Diagonal                       // as a matrix has
	Zones                          // whose links -where can drop
)

// Accepts refuses a choice that the format does not offer.
func (c *Codec) Accepts(o load.Options) error {
	switch {
	case o.EndColumns[0] != "" && c.Offers&Columns == 0:
		return fmt.Errorf("the format is %s, which has no columns for -end-columns to choose", c.Name)
	case o.Where != nil && c.Offers&(Columns|Zones) == 0:
		return fmt.Errorf("the format is %s, which has no columns for -where to test", c.Name)
	case o.Separator != 0 && c.Offers&Separators == 0:
		return fmt.Errorf("the format is %s, which has no separator for -separator to choose", c.Name)
	case o.WeightColumn != "" && c.Offers&(Columns|Attributes) == 0:
		return fmt.Errorf("the format is %s, in which -weight-column can only be none", c.Name)
	case o.Names == load.LabelNames && c.Offers&Labels == 0:
		return fmt.Errorf("the format is %s, which has no labels for -names to choose", c.Name)
	case o.Names == load.PlaceNames && c.Name != "json":
		return fmt.Errorf("the format is %s, and -names place is for JSON", c.Name)
	case o.Diagonal != load.AutoDiagonal && c.Offers&Diagonal == 0:
		return fmt.Errorf("the format is %s, which is no matrix and has no -diagonal", c.Name)
	}
	return nil
}

// byName is the Resembles of a format that only its extension can suggest.
func byName(_ *load.Builder, named bool) bool { return named }
