package table

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/drw/drw/graph/graphio/internal/text"
	"github.com/drw/drw/internal/output"
)

// separators are the candidates, in the order that settles a tie.
const separators = "\t;,| "

var (
	declaration  = regexp.MustCompile(`^"?(?i:sep)=([\t;,| ])"?[\t;,]*$`)
	usualHeader  = regexp.MustCompile(`^(?i)source([\t;,|])target\b`)
	decimalComma = regexp.MustCompile(`^[-+]?\d+,\d+([eE][-+]?\d+)?$`)
	// misplaced finds a quote, or a separator that is not the punctuation of "Doe, Jane".
	misplaced = regexp.MustCompile(`["\t]|[;,][^ ]`)
)

// declaredSeparator consumes a first line such as Excel's "sep=;" and returns
// its separator, or returns 0.
func declaredSeparator(s *text.Scanner) (sep rune) {
	s.Peek(func() {
		if s.Scan() {
			if match := declaration.FindSubmatch(s.Bytes()); match != nil {
				sep = rune(match[1][0])
			}
		}
	})
	if sep != 0 {
		s.Scan()
	}
	return sep
}

// findSeparator returns the separator under which the lines most look like
// rows that start with two names.
func findSeparator(lines [][]byte, fits func(fields [][]byte) bool) rune {
	if len(lines) == 0 {
		return Spaces
	}
	if match := usualHeader.FindSubmatch(lines[0]); match != nil {
		return rune(match[1][0])
	}
	words := make([][][]byte, len(lines))
	widths := make([]int, len(lines))
	for i, line := range lines {
		if at := bytes.Index(line, []byte(dictionaryStart)); at > 0 && startsDictionary(line[at:]) && !bytes.Contains(line[at:], []byte{'"'}) {
			lines[i] = append(line[:at], "{}"...) // its punctuation is no evidence
		}
		words[i], _ = split(nil, lines[i], Spaces)
		widths[i] = len(words[i])
	}
	usual := mode(widths[len(widths)/2:]) // titles have words too, but they come first
	best, bestScore := Spaces, 0
	for _, sep := range separators {
		// A first line such as "from,to" shows that spaces are not the separator.
		shown := widths[0] == 1 && bytes.IndexRune(lines[0], sep) > 0
		score := 0
		for i, line := range lines {
			if bytes.Count(line, []byte{byte(sep)}) >= maxColumns && sep != Spaces {
				return sep // and the row is then refused as too wide
			}
			fields := leadingFields(line, sep)
			switch {
			case fields == nil:
				continue
			case sep == ',' && hasOnlyDecimalCommas(bytes.Split(line, []byte("|"))):
			case sep != Spaces && (shown || !betterAsWords(fields, words[i], sep)):
				score += rateDelimited(line, fields)
			case sep == Spaces && widths[i] == usual && !holdsSeparator(line, fields):
				score += 2
			}
			if fits != nil && fits(fields) {
				score += 4
			}
		}
		if score > bestScore {
			best, bestScore = sep, score
		}
	}
	return best
}

// spacesRival reports whether lines such as "a,x b,y 2", which seem to be divided by sep,
// could as well have names that hold it. They could not if sep makes the rows share nodes.
func spacesRival(lines [][]byte, sep rune) bool {
	if sep == Spaces || sep == '\t' {
		return false
	}
	for _, line := range lines {
		words, _ := split(nil, line, Spaces)
		holds := func(word []byte) bool { return bytes.ContainsRune(word, sep) }
		pair := len(words) == 2 && holds(words[0]) && holds(words[1])
		weighted := len(words) == 3 && !holds(words[2]) && text.IsNumber(string(words[2]))
		if !pair && !weighted || slices.ContainsFunc(words, func(word []byte) bool { return len(bytes.Trim(word, string(sep))) < len(word) }) {
			return false
		}
	}
	return !sharesNodes(lines, sep)
}

// sharesNodes reports whether the first field of some line is the second of one.
func sharesNodes(lines [][]byte, sep rune) bool {
	seen := [2]map[string]bool{{}, {}}
	for _, line := range lines {
		fields := leadingFields(line, sep)
		for i, field := range fields[:min(2, len(fields))] {
			seen[i][string(field)] = true
			if seen[1-i][string(field)] {
				return true
			}
		}
	}
	return false
}

// leadingFields returns the fields of line after any empty ones, or nil unless
// they start with two that are filled.
func leadingFields(line []byte, sep rune) [][]byte {
	fields, _ := split(nil, line, sep)
	for len(fields) > 0 && len(fields[0]) == 0 {
		fields = fields[1:]
	}
	if len(fields) < 2 || len(fields[1]) == 0 {
		return nil
	}
	return fields
}

// holdsSeparator reports whether one of the first two words of line has an
// unquoted comma or semicolon.
func holdsSeparator(line []byte, words [][]byte) bool {
	for _, word := range words[:2] {
		if bytes.ContainsAny(word, ",;") && !(hasOnlyDecimalCommas(words) && decimalComma.Match(word)) && !isQuoted(line, word) {
			return true
		}
	}
	return false
}

func isQuoted(line, field []byte) bool {
	return bytes.Contains(line, []byte(output.Quote(string(field))))
}

// betterAsWords recognises lines such as "1 2<tab>5" and "a b 0,5", which hold
// sep but are not divided by it.
func betterAsWords(fields, words [][]byte, sep rune) bool {
	if twoNumbers(words) && !twoNumbers(fields) && !bytes.ContainsRune(words[0], sep) {
		return true
	}
	return sep == ',' && hasOnlyDecimalCommas(words)
}

func hasOnlyDecimalCommas(words [][]byte) bool {
	return len(words) > 2 && !slices.ContainsFunc(words, func(word []byte) bool {
		return bytes.IndexByte(word, ',') >= 0 && !decimalComma.Match(word)
	})
}

// rateDelimited gives 2 for fields that are cleanly split, and 1 if a quote or
// another separator remains in a name.
func rateDelimited(line []byte, fields [][]byte) int {
	for _, field := range fields[:2] {
		if misplaced.Match(field) && !text.IsNumber(string(field)) && !isQuoted(line, field) {
			return 1
		}
	}
	return 2
}

func twoNumbers(fields [][]byte) bool {
	return len(fields) >= 2 && text.IsNumber(string(fields[0])) && text.IsNumber(string(fields[1]))
}

// mode returns the most frequent of values, or 0 if there are none. In a tie it
// is the one that got there last.
func mode(values []int) (usual int) {
	counts := map[int]int{}
	for _, v := range values {
		counts[v]++
		if counts[v] >= counts[usual] {
			usual = v
		}
	}
	return usual
}
