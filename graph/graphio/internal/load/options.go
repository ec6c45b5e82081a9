package load

// The choices of a user, as package graphio describes them.
type (
	Weights    uint8
	Directions uint8
	Header     uint8
	Names      uint8
)

// The meanings of a weight.
const (
	Conductance Weights = iota
	Resistance
	IgnoreWeights
)

// The rules for a pair that is listed both ways.
const (
	EqualDirections Directions = iota
	SumDirections
	MeanDirections
	MaxDirections
)

// The answers to whether there is a header.
const (
	AutoHeader Header = iota
	WithHeader
	NoHeader
)

// What names the nodes.
const (
	AutoNames Names = iota
	IDNames
	LabelNames
)

// Options are those of package graphio that a format can act on.
type Options struct {
	Format       string // the name of the format that the user chose, or ""
	Weights      Weights
	Directions   Directions
	Header       Header
	Names        Names
	EndColumns   [2]string
	WeightColumn string
	PointColumns []string
	Separator    byte // 0 to guess it
	Where        []Condition
}

// A Condition keeps the rows of a table that have a value in a column.
type Condition struct{ Column, Value string }

// A Reading says how a file was read.
type Reading struct {
	Format string
	Ends   [2]string
	Weight string
	Names  string
	Axes   [3]string
}
