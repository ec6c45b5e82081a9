package text

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"
)

// Errorf returns an error about the current line.
func (s *Scanner) Errorf(format string, args ...any) error { return s.ErrorAt(s.line, format, args...) }

// ErrorAt returns an error about a line, or about the whole input if line is 0.
func (s *Scanner) ErrorAt(line int, format string, args ...any) error {
	where := s.file.Name
	if line > 0 {
		where = where + ": " + s.Place(line)
	}
	return fmt.Errorf("%s: %w", where, fmt.Errorf(format, args...))
}

// CountEntries makes messages speak of entries where they would of lines, for a binary file.
func (s *Scanner) CountEntries() { s.unit = "entry" }

// Place returns a phrase such as "line 3".
func (s *Scanner) Place(line int) string { return fmt.Sprintf("%s %d", cmp.Or(s.unit, "line"), line) }

// Note records a fact about the reading, such as what was dropped.
func (s *Scanner) Note(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

// Notes returns the facts so far.
func (s *Scanner) Notes() []string { return s.notes }

// Quote returns s in quotes for a message, shortened if it is long.
func Quote[S string | []byte](s S) string {
	const most = 60
	head := []rune(string(s[:min(len(s), utf8.UTFMax*(most+1))]))
	if len(head) > most {
		return fmt.Sprintf("%q...", string(head[:most]))
	}
	return fmt.Sprintf("%q", string(head))
}

// Count returns a phrase such as "1 column" or "3 columns".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// List returns a phrase such as "a, b and c".
func List(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// MaxListed bounds the columns or attributes that a message lists.
const MaxListed = 8

// ListSome is [List] for at most MaxListed items.
func ListSome(items []string) string {
	if len(items) > MaxListed {
		items = append(items[:MaxListed:MaxListed], "more")
	}
	return List(items)
}

// Unexpected returns the error for a header line that is wrong or, if nil, absent.
func (s *Scanner) Unexpected(line []byte, want string) error {
	switch {
	case s.Err() != nil:
		return s.Err()
	case line == nil:
		return s.ErrorAt(0, "the file ends without %s", want)
	}
	return s.Errorf("found %s where %s belongs; correct it, or name the right format with -format", Quote(line), want)
}

// WebPage is what a message calls HTML.
const WebPage = "a web page, perhaps from a failed download"
