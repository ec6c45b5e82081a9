package table

import (
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// A Pairs is a table with two nodes on each row: the ends of an edge, or a pair of a known graph's nodes.
type Pairs struct {
	Frame
	From, To int
	Size     *load.Declared // a line "NODES EDGES" above the edges, or nil

	flags pairFlags
	known *graph.Graph // whose nodes the rows are, or nil
	// doubt is the row that was taken for a header, if only the rest of the file can confirm that.
	doubt *Row
}

// pairFlags are the flags that choose the header and the ends, and their values.
type pairFlags struct {
	headerFlag, endsFlag string
	noun                 string // for a row
	header               load.Header
	ends                 [2]string
	others               []string // the other columns that flags choose
}

// findRows finds the titles and the header, and asks about a row that could as well be data.
func (p *Pairs) findRows(t *Table) {
	p.Table = t
	p.From, p.To = firstTwo(liveColumns(laterHalf(t.Sample)))
	if from, ok := position(p.flags.ends[0], t.width); ok {
		p.From = from
	}
	if to, ok := position(p.flags.ends[1], t.width); ok {
		p.To = to
	}
	var doubted *Row
	p.Frame = divide(t, rowKinds{
		mode: p.flags.header, chosen: slices.Concat(p.flags.ends[:], p.flags.others),
		isData: p.isData, isDoubtful: p.isDoubtful, isHeaderComment: isHeaderComment,
		isHeader: func(at int) (ok bool) {
			ok, doubted = p.judgeHeader(at)
			return ok
		},
	})
	if len(p.Body) == 0 || p.flags.header == load.NoHeader {
		return
	}
	p.findSize()
	switch title := slices.IndexFunc(p.titles, p.isDoubtful); {
	case p.flags.header == load.WithHeader:
	case doubted != nil && doubted.Line == p.Header.Line:
		p.askHeader(p.flags.headerFlag, *doubted, p.flags.noun, "the header")
	case doubted != nil:
		p.askHeader(p.flags.headerFlag, *doubted, p.flags.noun, "a title above the header")
	case p.Header != nil && p.Header.Line > p.Sample[0].Line: // whatever is above it is a title
	case title >= 0:
		p.askHeader(p.flags.headerFlag, p.titles[title], p.flags.noun, "a title")
	case p.Header == nil && p.numbersColumns(p.Body[0]):
		p.askHeader(p.flags.headerFlag, p.Body[0], p.flags.noun, "a header that numbers the columns, as pandas writes one")
	}
}

// judgeHeader reports whether a sampled row names the ends. It also returns a row that
// speaks against that, if there is one: the row itself, or one above it.
func (p *Pairs) judgeHeader(at int) (ok bool, doubted *Row) {
	row := p.Sample[at]
	above := p.Sample[:at]
	below := p.Sample[at+1:]
	pairs := namedEnds(row.Fields)
	if pairs == nil {
		return false, nil
	}
	ends := pairs[0]
	fits := len(row.Fields) == p.width || p.lacksRowNames(row, below)
	opens := ends.from+ends.to == 1 && (ends.sure || len(row.Fields) < p.width) // with the two names
	if p.Sep == Spaces && !fits && !opens {
		return false, nil // a title such as "Roads from Leeds to York"
	}
	evident := hasWeightName(row) || hasWordAboveNumbers(row, below, nil)
	data := slices.IndexFunc(above, p.isData)
	from, to := row.Field(ends.from), row.Field(ends.to)
	numbers := slices.ContainsFunc(row.Fields, isValue)
	alone := len(below) == 0 && (p.known == nil || p.isData(row))
	likeData := numbers || alone || data >= 0 || p.commentedHeader(isHeaderComment) != nil
	switch {
	case !evident && !ends.sure && likeData:
		return false, nil
	case data >= 0 && (p.isNode(above[data].Field(p.From), above[data]) || p.isNode(above[data].Field(p.To), above[data])):
		return true, &above[data]
	case evident:
		return true, nil
	case p.known != nil && p.isNode(from, row) && p.isNode(to, row):
		return true, &row
	case numbers, p.known == nil && !ends.sure && (resembles(from, below, ends) || resembles(to, below, ends)):
		return true, &row
	}
	if !ends.sure {
		p.doubt = &row
	}
	return true, nil
}

func namesWeight(name string) bool { return load.RoleOf(name).IsWeight() }

// hasWeightName reports whether a row has no number, and names a weight beside two other columns.
func hasWeightName(row Row) bool {
	return len(row.Fields) > 2 && slices.ContainsFunc(row.Fields, namesWeight) && !slices.ContainsFunc(row.Fields, isValue)
}

func isValue(field string) bool { return text.IsNumber(field) || IsDictionary([]byte(field)) }

// resembles reports whether an end in some rows is a name, or that name with another number, as node3 is to node1.
func resembles(name string, rows []Row, ends endPair) bool {
	stem := func(s string) string { return strings.TrimRight(s, "0123456789") }
	return slices.ContainsFunc(rows, func(row Row) bool {
		return stem(row.Field(ends.from)) == stem(name) || stem(row.Field(ends.to)) == stem(name)
	})
}

// hasWordAboveNumbers reports whether a row has a word in a column of numbers, other than those skipped.
func hasWordAboveNumbers(row Row, below []Row, skipped []int) bool {
	for c, field := range row.Fields {
		if field != "" && !isValue(field) && !slices.Contains(skipped, c) && mostlyNumbers(below, c) {
			return true
		}
	}
	return false
}

// measureWord matches what a comment may call a column that is no plain weight.
var measureWord = load.Whole(`length|dist(ance)?|cost|time|duration|capacity`)

// isHeaderComment reports whether a comment names the ends or coordinates, or says that the third column is no conductance.
func isHeaderComment(comment Row) bool {
	if namedEnds(comment.Fields) != nil || namesAxes(comment) {
		return true
	}
	for c, name := range comment.Fields {
		switch role := load.RoleOf(name); {
		case role == load.Conductances && c < 2 && len(comment.Fields) > 2:
			return true
		case c == 2 && (role == load.Resistances || role == load.Moments || measureWord.MatchString(load.PlainName(name))):
			return true
		}
	}
	return false
}

// isNode reports whether a name in a row is a node of the known graph, or else an end in another sampled row.
func (p *Pairs) isNode(name string, in Row) bool {
	if p.known != nil {
		return p.names(p.known, name)
	}
	return name != "" && slices.ContainsFunc(p.Sample, func(row Row) bool {
		return row.Text != in.Text && (row.Field(p.From) == name || row.Field(p.To) == name)
	})
}

// isData reports whether a row has the form of those below it, or names their nodes.
func (p *Pairs) isData(row Row) bool {
	from, to := row.Field(p.From), row.Field(p.To)
	near := len(row.Fields) <= p.width+1 || p.Sep != Spaces
	switch {
	case from == "", row.Field(0) == "" && p.Sample[len(p.Sample)-1].Field(0) != "", len(row.Fields) == 1 && text.IsNumber(from):
		return false // the corner of a header, or a count
	case text.IsNumber(from) && text.IsNumber(to):
		return true
	case near && (p.isNode(from, row) || p.isNode(to, row) && (!text.IsNumber(to) || len(row.Fields) == p.width)):
		return true
	case p.known != nil, to == "", len(row.Fields) != p.width, p.isProse(row):
		return false
	}
	var ends []int // where a word above numbers may be a node
	if p.width == 2 || p.flags.ends[0] != "" || slices.ContainsFunc(row.Fields, isValue) {
		ends = []int{p.From, p.To}
	}
	return !hasWeightName(row) && !hasWordAboveNumbers(row, p.below(row), ends)
}

// isDoubtful reports whether a row could be an edge, as far as the sample shows, and also something else.
func (p *Pairs) isDoubtful(row Row) bool {
	switch from, to := row.Field(p.From), row.Field(p.To); {
	case p.numbersColumns(row):
		return true
	case p.known != nil, from == "", to == "", p.isProse(row):
		return false
	case p.isData(row):
		return p.counts(row) != nil || !text.IsNumber(from) && !p.isNode(from, row)
	case p.endsAreNumbers(laterHalf(p.Sample)):
		return false
	}
	// It would be an edge without its weight, or with a name that holds spaces.
	return len(row.Fields) <= p.width+1 || slices.ContainsFunc(row.Fields, func(word string) bool { return len(word) > 1 && p.isNode(word, row) })
}

func (p *Pairs) endsAreNumbers(rows []Row) bool {
	return every(rows, p.From, text.IsNumber) && every(rows, p.To, text.IsNumber)
}

var countsLine = load.Whole(`[1-9]\d*( [1-9]\d*){1,2}`)

// counts returns the numbers of nodes and edges in a row "n m" or "n n m", if the sample fits them.
func (p *Pairs) counts(row Row) *load.Declared {
	line := strings.Join(row.Fields, " ")
	if !countsLine.MatchString(line) {
		return nil
	}
	c := load.WholeNumbers([]byte(line), 2, 3)
	below := p.below(row)
	if c == nil || len(c) == 3 && c[0] != c[1] || len(below) == 0 || c[len(c)-1] < len(below) || !idsWithin(below, c[0]) {
		return nil
	}
	return &load.Declared{HeaderLine: row.Line, Nodes: c[0], Entries: c[len(c)-1]}
}

// findSize takes the first row for counts if it has another width than the edges, so that it cannot be one.
func (p *Pairs) findSize() {
	if first := p.Body[0]; p.known == nil && len(first.Fields) != p.width && len(p.Body) > 1 && len(p.Body[1].Fields) == p.width {
		p.Size = p.counts(first)
		if p.Size != nil {
			p.Body = p.Body[1:]
		}
	}
}

// reviewFirstRow asks about the first row if the graph of all the rows leaves it in doubt.
func (p *Pairs) reviewFirstRow(g *graph.Graph, rows int) {
	if p.flags.header != load.AutoHeader || p.Size != nil {
		return
	}
	if row := p.doubt; row != nil && (p.names(g, row.Field(p.From)) || p.names(g, row.Field(p.To))) {
		p.askHeader(p.flags.headerFlag, *row, p.flags.noun, "the header")
	}
	if p.Header != nil || rows < 2 {
		return
	}
	first := p.Body[0]
	rest := p.Body[1:]
	if size := p.counts(first); size != nil && size.Entries == rows-1 && g.Nodes() <= size.Nodes+2 {
		p.askHeader(p.flags.headerFlag, first, p.flags.noun, "a header that counts the nodes and the edges")
	}
	words := 0
	for _, name := range []string{first.Field(p.From), first.Field(p.To)} {
		u, ok := Lookup(g, string(p.Name([]byte(name))))
		if ok && !text.IsNumber(name) && len(g.Neighbors(u)) == 1 {
			words++
		}
	}
	if words == 2 && !slices.ContainsFunc(first.Fields, isValue) || words > 0 && len(rest) > 0 && p.endsAreNumbers(rest) {
		p.askHeader(p.flags.headerFlag, first, p.flags.noun, "a header")
	}
}
