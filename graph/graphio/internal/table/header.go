package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// maxPreamble bounds the rows that may stand above the data.
const maxPreamble = 20

// A rowKinds is how one kind of table tells its rows apart.
type rowKinds struct {
	mode   load.Header
	chosen []string // the columns that flags give, by name or by position

	isHeader        func(at int) bool // the sampled row names the columns
	isHeaderComment func(Row) bool
	isData          func(Row) bool
	// isDoubtful, if not nil, reports whether a row could be data, or else a header or a title.
	isDoubtful func(Row) bool
}

// divide finds the header of any kind of table, and sets aside the titles above it. The
// header is the row that names the columns, or else a row as wide as the data and just
// above it, or else a comment that names them.
func divide(t *Table, kinds rowKinds) Frame {
	f := Frame{Table: t}
	top := t.Sample[:min(len(t.Sample), maxPreamble)]
	doubtful := func(row Row) bool { return kinds.isDoubtful != nil && kinds.isDoubtful(row) }
	if kinds.mode == load.NoHeader {
		f.split(max(0, slices.IndexFunc(top, func(row Row) bool { return kinds.isData(row) || doubtful(row) || len(row.Fields) == t.width })))
		return f
	}
	hasChosen := t.hasNames(kinds.chosen)
	at := slices.IndexFunc(top, func(row Row) bool { return hasChosen(row) && (t.Sep != Spaces || len(row.Fields) <= t.width) })
	for i := 0; at < 0 && i < len(top); i++ {
		if kinds.isHeader(i) {
			at = i
		}
	}
	if at >= 0 {
		f.splitAtHeader(at, kinds.chosen)
		return f
	}
	first := max(0, slices.IndexFunc(top, kinds.isData))
	f.split(first)
	comment := t.commentedHeader(func(row Row) bool { return hasChosen(row) || kinds.isHeaderComment(row) })
	promised := kinds.mode == load.WithHeader && len(top) > 0 && (comment == nil || !hasChosen(*comment))
	// Under titles, -header yes speaks of a title that is in doubt, or else of a first row that is.
	meansFirst := first == 0 || doubtful(top[first]) && !slices.ContainsFunc(f.titles, doubtful)
	switch {
	case comment != nil && !promised:
		f.Header = comment
	case first > 0 && f.headsColumns(top[first-1]):
		f.splitAtHeader(first-1, kinds.chosen)
	case !promised || !meansFirst:
	case f.headsColumns(top[first]) && !countsFromZero(top[first].Fields):
		f.splitAtHeader(first, kinds.chosen)
	default:
		f.split(first + 1) // a row that names nothing
	}
	return f
}

func (f *Frame) split(first int) { f.titles, f.Body = f.Sample[:first], f.Sample[first:] }

func (f *Frame) splitAtHeader(at int, chosen []string) {
	f.split(at + 1)
	f.titles = f.titles[:at]
	f.Header = new(f.Sample[at])
	if f.Sep == Spaces && len(f.Header.Fields) > f.width {
		f.Header.Fields = withUnitsJoined(f.Header.Fields)
	}
	if len(f.Body) > 1 && isUnits(f.Body[0], f.Body[1:]) {
		f.units = f.Body[0]
		f.Body = f.Body[1:]
	}
	if !f.lacksRowNames(*f.Header, f.Body) {
		return
	}
	// R's write.table quotes the header and the row names, and leaves those without a name.
	f.short = f.Header.Text[0] != '"' || f.Body[0].Text[0] != '"'
	if f.short && slices.Contains(chosen, "1") {
		f.Header.Fields = append(slices.Clone(f.Header.Fields), "")
	} else {
		f.Header.Fields = append([]string{""}, f.Header.Fields...)
	}
}

// withUnitsJoined makes one name of words such as "length (km)", which spaces have divided.
func withUnitsJoined(words []string) (names []string) {
	for _, word := range words {
		if len(names) > 0 && (strings.HasPrefix(word, "(") || strings.HasPrefix(word, "[")) {
			names[len(names)-1] += " " + word
		} else {
			names = append(names, word)
		}
	}
	return names
}

// lacksRowNames reports whether the body has one column more than the header, and its first could name the rows.
func (t *Table) lacksRowNames(header Row, body []Row) bool {
	if len(body) == 0 || usualWidth(body) != len(header.Fields)+1 || len(distinct(body, 0)) < len(body) {
		return false
	}
	if header.Text[0] == '"' && body[0].Text[0] == '"' {
		return true
	}
	// Between commas, a wider row of numbers has a decimal comma.
	return climbs(body, 0, 1, math.MaxInt) && (t.Sep != ',' || !mostlyNumbers(body, 1))
}

// headsColumns reports whether a row that does not name the columns in known words has a word for each.
func (t *Table) headsColumns(row Row) bool {
	oneCell := len(liveColumns([]Row{row})) < min(2, t.width) && !isNumberedHeader(row)
	if oneCell || t.isProse(row) {
		return false
	}
	fromR := row.Text[0] == '"' || row.Field(0) == "V1"
	return len(row.Fields) == t.width || fromR && t.lacksRowNames(row, t.below(row))
}

// below returns the sampled rows after one.
func (t *Table) below(row Row) []Row {
	return t.Sample[slices.IndexFunc(t.Sample, func(r Row) bool { return r.Line == row.Line })+1:]
}

// hasNames returns a test for a row that has every name among the values of some flags.
// No row passes if they are all empty or positions.
func (t *Table) hasNames(choices []string) func(Row) bool {
	names := slices.DeleteFunc(slices.Clone(choices), func(choice string) bool {
		_, ok := position(choice, t.width)
		return ok || choice == ""
	})
	return func(row Row) bool {
		return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return columnsNamed(row.Fields, name) == nil })
	}
}

// commentedHeader returns the last comment that is as wide as the rows and passes
// for their header, such as "# source target time", or nil.
func (t *Table) commentedHeader(isHeader func(Row) bool) *Row {
	for i, row := range slices.Backward(t.Comments) {
		if len(row.Fields) == t.width && isHeader(row) {
			return &t.Comments[i]
		}
	}
	return nil
}

// countsFromZero reports whether fields are the names that pandas gives to
// columns that have none.
func countsFromZero(fields []string) bool {
	for i, field := range fields {
		if field != strconv.Itoa(i) {
			return false
		}
	}
	return len(fields) > 0
}

// numbersColumns reports whether a row is also the header that pandas would
// write above the rest. Neither spaces nor comments are its habit.
func (t *Table) numbersColumns(row Row) bool {
	return t.Sep != Spaces && len(t.Comments) == 0 && countsFromZero(row.Fields) && len(t.below(row)) > 0
}

// isNumberedHeader recognises ",0,1,2", in which the empty name is the index's.
func isNumberedHeader(row Row) bool {
	return len(row.Fields) > 1 && row.Fields[0] == "" && countsFromZero(row.Fields[1:])
}

// noUnit matches what a row of units has under a column that has none.
var noUnit = load.Whole(`-*|\[.*\]|\(\W*\)`)

// isUnits recognises a row such as "-,-,ohm" or "id,id,S". It has only words above numbers, and
// marks of no unit. Two words alone could be an edge, and one beside a gap could be half of one.
func isUnits(row Row, below []Row) bool {
	units, blanks := 0, 0
	for c, field := range row.Fields {
		switch {
		case text.IsNumber(field), strings.HasPrefix(field, "[") && recurs(field, below): // a name in brackets
			return false
		case noUnit.MatchString(field) && !every(below, c, noUnit.MatchString):
			blanks++
		case isMissing(field) && field != "", !mostlyNumbers(below, c) && field != "":
			return false
		case field != "":
			units++
		}
	}
	full := units+blanks > 2 && units+blanks >= len(liveColumns(below))
	marked := blanks > 1 || blanks == 1 && units > 0 && !slices.Contains(row.Fields, "")
	return full || marked
}

func recurs(field string, rows []Row) bool {
	return slices.ContainsFunc(rows, func(row Row) bool { return slices.Contains(row.Fields, field) })
}

// isMissing reports whether a field is one of the ways to leave a number out.
var isMissing = load.Whole(`(?i)|nan?|n/a|null|none|\?`).MatchString

// askHeader asks whether a row is data.
func (f *Frame) askHeader(flag string, row Row, data, other string) {
	f.Ask(row.Line, text.Quote(row.Text)+" could be "+data+" or "+other+"; which is it?",
		text.If(flag+" yes", "it is "+other),
		text.If(flag+" no", "it is "+data))
}

// isProse reports whether the commas in a row are those of a sentence, and not those of the table.
func (t *Table) isProse(row Row) bool {
	return t.Sep == ',' && strings.Contains(row.Text, ", ") && !strings.Contains(t.Sample[len(t.Sample)-1].Text, ", ")
}
