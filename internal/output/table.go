package output

import (
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"text/tabwriter"
)

// A Table is the columns of a report that has a line for each of some rows.
type Table[Row any] []Column[Row]

// WriteCSV writes a header and the rows. It takes no more rows after an error.
func (t Table[Row]) WriteCSV(w io.Writer, rows iter.Seq[Row]) error {
	var header []string
	for _, c := range t {
		header = append(header, c.headers...)
	}
	out := NewCSV(w, header...)
	for row := range rows {
		for i := range t {
			c := &t[i]
			if c.csv != nil && c.has(row) {
				c.csv(out, row)
				continue
			}
			for range c.headers {
				out.Text("")
			}
		}
		out.EndRow()
		if out.Err() != nil {
			break
		}
	}
	return out.Flush()
}

// Object returns a row as a JSON object.
func (t Table[Row]) Object(row Row) json.RawMessage {
	var fields [][]byte
	for _, c := range t {
		if c.json != nil && c.has(row) {
			fields = append(fields, slices.Concat([]byte(`"`+c.name+`":`), c.json(row)))
		}
	}
	return enclose('{', fields, '}')
}

// JSON returns the rows as a list of objects.
func (t Table[Row]) JSON(rows []Row) json.RawMessage {
	objects := make([][]byte, len(rows))
	for i, row := range rows {
		objects[i] = t.Object(row)
	}
	return enclose('[', objects, ']')
}

// Text returns the titles and the rows, with each column aligned on the right.
func (t Table[Row]) Text(rows []Row) string {
	shown := slices.DeleteFunc(slices.Clone(t), func(c Column[Row]) bool { return c.title == "" })
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, c := range shown {
		fmt.Fprint(w, c.title, "\t")
	}
	fmt.Fprintln(w)
	for _, row := range rows {
		for _, c := range shown {
			if c.has(row) {
				fmt.Fprint(w, c.text(c.verb, row))
			}
			fmt.Fprint(w, "\t")
		}
		fmt.Fprintln(w)
	}
	_ = w.Flush() // into a strings.Builder
	return text.String()
}

// Count yields the numbers from 0 to n-1, for a table whose rows are places in some lists.
func Count(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ {
		}
	}
}
