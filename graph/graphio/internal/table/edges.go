package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// An Edges is a table with an edge on each row.
type Edges struct {
	Pairs
	Weight     int // the column, or -1
	Dictionary int // the column of NetworkX's attributes, if they give the weight, or else -1

	b        *load.Builder
	switches []switchColumn
}

// FindEdges finds the header and the ends in a table of edges. If endsFirst is set, the file
// has said that its first two columns are the ends.
func FindEdges(t *Table, b *load.Builder, endsFirst bool) (*Edges, error) {
	opts := b.Opts
	e := &Edges{Weight: -1, Dictionary: -1, b: b}
	e.flags = pairFlags{headerFlag: "-header", endsFlag: "-end-columns", noun: "an edge", header: opts.Header, ends: opts.EndColumns, others: []string{opts.WeightColumn}}
	if endsFirst && opts.EndColumns[0] == "" {
		e.flags.ends = [2]string{"1", "2"}
	}
	if t.hasHeaderWith(testedColumns(opts)) { // a misspelt -where must not hide the header from the other flags
		e.flags.others = append(e.flags.others, testedColumns(opts)...)
	}
	e.findRows(t)
	if len(e.Body) == 0 {
		return nil, t.ErrorAt(0, "the file holds no edges")
	}
	if err := cmp.Or(e.refuseOneColumn("two nodes"), e.refuseIrregular(), e.setFilter(opts.Where)); err != nil {
		return nil, err
	}
	e.show()
	if t.spacesRival {
		e.Ask(e.Body[0].Line, text.Quote(e.Body[0].Text)+" can be divided in two ways; what stands between its columns?",
			text.If(text.Flag("-separator", string(t.Sep)), t.SepName()),
			text.If("-separator space", "spaces, and the names hold "+t.SepName()))
	}
	e.ragged = e.onlyUnusedDiffer
	if err := e.findEnds(); err != nil {
		return nil, err
	}
	b.Reading.Ends = [2]string{e.ColumnName(e.From), e.ColumnName(e.To)}
	return e, nil
}

func (t *Table) hasHeaderWith(choices []string) bool {
	has := t.hasNames(choices)
	return slices.ContainsFunc(t.Sample[:min(len(t.Sample), maxPreamble)], has) || t.commentedHeader(has) != nil
}

// refuseIrregular returns an error if the sample is no table at all: many of its rows have
// another number of words than the first, and not just for a weight that is left out.
// Advice on one line would then lead to a graph that the file does not hold.
func (e *Edges) refuseIrregular() error {
	if e.Sep != Spaces || e.Header != nil || e.flags.ends[0] != "" || e.b.Opts.Format != "" {
		return nil
	}
	width := len(e.Body[0].Fields)
	narrowest, widest, unlike := width, width, 0
	for _, row := range e.Body {
		narrowest = min(narrowest, len(row.Fields))
		widest = max(widest, len(row.Fields))
		if len(row.Fields) != width {
			unlike++
		}
	}
	if widest <= 3 || unlike < 3 || 4*unlike < len(e.Body) {
		return nil
	}
	return e.ErrorAt(e.Body[0].Line, "the file does not look like a list of edges: from here its lines have between %d and %d columns; "+
		"save it with one edge on each line, and with quotes around names that hold spaces", narrowest, widest)
}

// onlyUnusedDiffer reports whether a row without a header may be wider or narrower than the first.
func (e *Edges) onlyUnusedDiffer(fields [][]byte) bool {
	if e.Header != nil || len(fields) <= max(e.From, e.To) {
		return false
	}
	placed := e.flags.ends[0] != "" || twoNumbers(fields) // so no name can have spilt into the next column
	return placed && (e.b.Opts.Weights == load.IgnoreWeights || e.Weight >= 0 && min(len(fields), len(e.Body[0].Fields)) > max(3, e.Weight+1))
}

// FindWeight finds the weights and the switches among the other columns. Without a header the
// column after the ends has the role that is given.
func (e *Edges) FindWeight(unnamed load.Role) error {
	var candidates []load.Candidate
	var columns []int
	next := true
	for _, c := range e.otherColumns() {
		role := e.roleOf(c)
		s, isSwitch := e.asSwitch(c)
		if e.Header == nil && next && c > max(e.From, e.To) {
			next = false
			role = e.roleOfUnnamed(c, unnamed)
		}
		switch {
		case role == load.Identifiers, e.Filter.isOn(c) && (e.Header == nil || role > load.Values):
		case IsDictionary([]byte(e.Body[0].Field(c))):
			e.Dictionary = c
		case isSwitch && (e.Header == nil || !role.IsWeight()) && len(e.switches) < text.MaxListed:
			e.switches = append(e.switches, s)
		case e.holdsNumbers(c, role):
			candidates = append(candidates, load.Candidate{Name: e.ColumnName(c), Role: role})
			columns = append(columns, c)
		}
	}
	switch {
	case e.b.Opts.WeightColumn != "":
		return e.chooseWeight(e.b.Opts.WeightColumn)
	case e.b.Opts.Weights == load.IgnoreWeights:
		e.Dictionary = -1
	case candidates != nil:
		e.Dictionary = -1
		if i := e.b.ChooseWeight(e.top().Line, candidates); i >= 0 {
			e.Weight = columns[i]
			e.b.UseWeight(candidates[i])
		}
	}
	return nil
}

// otherColumns returns those that are not read or named as ends, and hold something or are named as the weight.
func (e *Edges) otherColumns() (columns []int) {
	live := liveColumns(e.Body)
	ends := []int{e.From, e.To}
	if e.Header != nil {
		for _, pair := range namedEnds(e.Header.Fields) {
			ends = append(ends, pair.from, pair.to)
		}
	}
	for c := range len(e.top().Fields) {
		_, filled := slices.BinarySearch(live, c)
		if !slices.Contains(ends, c) && (filled || namesWeight(e.heading(c))) {
			columns = append(columns, c)
		}
	}
	return columns
}

// roleOf goes by the name of a column and its unit, and then by its place and its values.
func (e *Edges) roleOf(column int) load.Role {
	role := load.RoleOf(e.heading(column))
	switch {
	case load.RoleOf(e.units.Field(column)) == load.Resistances && (role != load.Quantities || load.PlainName(e.heading(column)) == "r"):
		return load.Resistances
	case role != load.Quantities:
		return role
	case column < min(e.From, e.To) && (e.Header != nil && e.heading(column) == "" || column == 0 && len(e.Body) > 1 && countsRows(e.Body, column)):
		return load.Identifiers
	case every(e.Body, column, unixTime.MatchString):
		return load.Moments
	}
	return role
}

func (e *Edges) roleOfUnnamed(column int, usual load.Role) load.Role {
	if every(e.Body, column, unixTime.MatchString) || slices.ContainsFunc(e.Comments, namesOtherThanConductance) {
		return load.Quantities
	}
	return usual
}

// namesOtherThanConductance reports whether a comment that is no header, since it does not divide
// as the rows do, still names the ends and after them a resistance or a measure.
func namesOtherThanConductance(comment Row) bool {
	words := strings.FieldsFunc(comment.Text, func(r rune) bool { return strings.ContainsRune("#% \t,;|:", r) })
	ends := namedEnds(words)
	if ends == nil || ends[0].to != ends[0].from+1 || ends[0].to+1 == len(words) {
		return false
	}
	next := words[ends[0].to+1]
	return load.RoleOf(next) == load.Resistances || measureWord.MatchString(load.PlainName(next))
}

var (
	numberLike = regexp.MustCompile(`^[^\pL\d]*\d`)
	dateLike   = regexp.MustCompile(`^\d+([-/.]\w+[-/.]|:)\d`)
	// unixTime matches seconds from 1995 to 2033, or their thousandths, millionths or billionths.
	unixTime = load.Whole(`([89]|1\d)\d{8}((\d{3}){0,3}|\.\d+)`)
)

// isNumberLike reports whether a field was meant as a number, as "$3" and "1.5 kg" were.
func isNumberLike(field string) bool {
	return text.IsNumber(field) || numberLike.MatchString(field) && !dateLike.MatchString(field)
}

// holdsNumbers reports whether a column could be the weight. Its faulty values are then
// errors, and not a reason to leave the column aside.
func (e *Edges) holdsNumbers(column int, role load.Role) bool {
	numbers, words := 0, 0
	for _, row := range e.Body {
		switch field := row.Field(column); {
		case isNumberLike(field) && (!isMissing(field) || role <= load.Values):
			numbers++
		case !isMissing(field) && !noUnit.MatchString(field):
			words++
		}
	}
	named := e.Header != nil && role.IsWeight() && !strings.EqualFold(e.heading(column), "w")
	expected := role <= load.Values || e.b.Opts.Weights != load.AutoWeights
	return named || numbers > words || numbers > 0 && expected
}

// chooseWeight takes the weight from -weight-column, which may also name an entry of the dictionaries.
func (e *Edges) chooseWeight(choice string) error {
	column, err := e.chosenColumn("-weight-column", choice)
	switch {
	case err != nil && e.Dictionary >= 0:
		return nil
	case err != nil:
		return err
	case column == e.From || column == e.To:
		return e.ErrorAt(0, "-weight-column gives %s, which is read as an end; choose the ends with -end-columns A,B", e.QuoteColumn(column))
	case column == e.Dictionary:
		e.b.Opts.WeightColumn = "weight"
		return nil
	}
	e.Weight = column
	e.Dictionary = -1
	e.switches = slices.DeleteFunc(e.switches, func(s switchColumn) bool { return s.column == column })
	e.b.UseWeight(load.Candidate{Name: e.ColumnName(column), Role: e.roleOf(column)})
	return nil
}

// SaysDirected reports whether a column says of some sampled edge that it is directed, as Gephi's does.
func (e *Edges) SaysDirected() bool {
	for _, c := range e.otherColumns() {
		mark := map[string]string{"type": "directed", "directed": "true"}[load.PlainName(e.heading(c))]
		if mark != "" && slices.ContainsFunc(e.Body, func(row Row) bool { return strings.EqualFold(row.Field(c), mark) }) {
			return true
		}
	}
	return false
}

// NoteSwitches looks at the switches in the current row.
func (e *Edges) NoteSwitches(fields [][]byte) {
	for i := range e.switches {
		e.switches[i].note(fields, e.Line())
	}
}

// AskSwitches comes after the last row.
func (e *Edges) AskSwitches() {
	for _, s := range e.switches {
		e.askSwitch(s)
	}
}

// Review asks what only the graph of all the rows shows to be in doubt.
func (e *Edges) Review(g *graph.Graph) { e.reviewFirstRow(g, e.b.Rows+e.Filter.Dropped) }
