package output

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/term"
)

// The functions of this file keep users' text from acting on a terminal, or from passing for a
// line of a report.

// ShowName returns a name as reports and messages show it: as it is, or else in quotes and with
// escapes if it has a character that does not print.
func ShowName(name string) string {
	if strings.HasPrefix(name, `"`) || ShowLine(name) != name {
		return strconv.Quote(name)
	}
	return name
}

// ShowLine escapes whatever does not print in a line that is about to be shown. It is the guard
// for text that has not come through [ShowName], such as a path in the system's own error.
func ShowLine(line string) string { return escape(line, "", goEscape) }

// ShowJSON escapes the characters that JSON allows in a string and a terminal may act on. The
// value of the text stays the same.
func ShowJSON(text string) string {
	return escape(text, "\n", func(r rune, _ string) (escaped string) {
		for _, unit := range utf16.AppendRune(nil, r) {
			escaped += fmt.Sprintf(`\u%04x`, unit)
		}
		return escaped
	})
}

// ShowData returns the writer for a table that goes to w. A file or a pipe gets the names as
// they are, and a terminal gets them with escapes.
func ShowData(w io.Writer) io.Writer {
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		return &screen{w: w}
	}
	return w
}

// A screen escapes whole lines, since a write may end within a character.
type screen struct {
	w       io.Writer
	pending []byte
}

func (s *screen) Write(p []byte) (int, error) {
	s.pending = append(s.pending, p...)
	end := bytes.LastIndexByte(s.pending, '\n') + 1
	lines := string(s.pending[:end])
	s.pending = s.pending[end:]
	if _, err := io.WriteString(s.w, escape(lines, "\t\n", goEscape)); err != nil {
		return 0, err
	}
	return len(p), nil
}

func goEscape(_ rune, written string) string { return strings.Trim(strconv.Quote(written), `"`) }

// escape replaces each character that does not print and is not spared, and each byte that is no UTF-8.
func escape(text, spared string, replace func(r rune, written string) string) string {
	var out strings.Builder
	done := 0
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size == 1 || !strconv.IsGraphic(r) && !strings.ContainsRune(spared, r) {
			out.WriteString(text[done:at] + replace(r, text[at:at+size]))
			done = at + size
		}
		at += size
	}
	if done == 0 {
		return text
	}
	return out.String() + text[done:]
}
