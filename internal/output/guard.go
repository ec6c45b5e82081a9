package output

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Quote returns s in double quotes, with its own doubled.
func Quote(s string) string { return `"` + strings.ReplaceAll(s, `"`, `""`) + `"` }

// NeedsQuotes reports whether a field must be quoted. It goes beyond RFC 4180 to
// other separators, a comment mark in front, and space at either end.
func NeedsQuotes(s string) bool {
	if AllDigits(s) { // as most names are, and this is asked of each one in each row
		return false
	}
	first, _ := utf8.DecodeRuneInString(s)
	last, _ := utf8.DecodeLastRuneInString(s)
	return first == '#' || first == '%' || IsPadding(first) || IsPadding(last) ||
		strings.ContainsAny(s, ",\"\n\r\t;|")
}

// AllDigits reports whether s has one or more ASCII digits, and nothing else.
func AllDigits(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return s != ""
}

// IsPadding reports whether readers trim r from the ends of an unquoted field:
// white space, a zero-width space or a stray byte-order mark.
func IsPadding(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

var signedNumber = regexp.MustCompile(`^[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

// needsGuard looks past leading apostrophes, so that a name which already looks
// guarded is guarded again and every name has one reading.
func needsGuard(name string) bool {
	name = strings.TrimLeft(name, "'")
	return name != "" && strings.IndexByte("=+-@\t\r", name[0]) >= 0 && !signedNumber.MatchString(name)
}

// Guard puts an apostrophe before a name that a spreadsheet would evaluate.
func Guard(name string) string {
	if needsGuard(name) {
		return "'" + name
	}
	return name
}

// Unguard is the inverse of [Guard].
func Unguard(field []byte) []byte {
	if len(field) > 1 && field[0] == '\'' && needsGuard(string(field)) {
		return field[1:]
	}
	return field
}
