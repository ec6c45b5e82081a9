package load

// The choices of a user, as package graphio describes them.
type (
	Weights    uint8
	Directions uint8
	Header     uint8
	Names      uint8
	Diagonal   uint8
)

// The meanings of a weight.
const (
	AutoWeights Weights = iota
	Conductance
	Resistance
	IgnoreWeights
)

// The rules for a pair that is listed both ways.
const (
	AutoDirections Directions = iota
	EqualDirections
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
	PlaceNames
)

// What becomes of a diagonal in excess of a Laplacian's.
const (
	AutoDiagonal Diagonal = iota
	GroundDiagonal
	IgnoreDiagonal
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
	Separator    rune // 0 to find it
	Diagonal     Diagonal
	NodeOrder    bool
	Where        []Condition
}

// A Condition keeps the rows of a table that have a value in a column.
type Condition struct{ Column, Value string }

// A Reading says how a file was read.
type Reading struct {
	Format   string
	Ends     [2]string
	Weight   string
	Inverted bool // the weights are resistances
	Names    string
	Axes     [3]string
}
