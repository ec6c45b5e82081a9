package text

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/drw/drw/internal/output"
)

// separators are the candidates, in the order that settles a tie.
const separators = "\t;,| "

var (
	declaration = regexp.MustCompile(`^"?(?i:sep)=([\t;,| ])"?[\t;,]*$`)
	usualHeader = regexp.MustCompile(`^(?i)source([\t;,|])target\b`)
	// misplaced finds a quote, or a separator that is not the punctuation of "Doe, Jane".
	misplaced = regexp.MustCompile(`["\t]|[;,][^ ]`)
)

// declaredSeparator consumes a first line such as Excel's "sep=;" and returns
// its separator, or returns 0.
func declaredSeparator(s *Scanner) (sep byte) {
	s.Peek(func() {
		if s.Scan() {
			if match := declaration.FindSubmatch(s.text); match != nil {
				sep = match[1][0]
			}
		}
	})
	if sep != 0 {
		s.Scan()
	}
	return sep
}

// guessSeparator returns the separator under which the lines most look like
// rows that start with two names.
func guessSeparator(lines [][]byte, fits func(fields [][]byte) bool) byte {
	if len(lines) == 0 {
		return Spaces
	}
	if match := usualHeader.FindSubmatch(lines[0]); match != nil {
		return match[1][0]
	}
	words := make([][][]byte, len(lines))
	widths := make([]int, len(lines))
	for i, line := range lines {
		if at := bytes.Index(line, []byte(dictionaryStart)); at > 0 && isDictionary(line[at:]) && !bytes.Contains(line[at:], []byte{'"'}) {
			lines[i] = append(line[:at], "{}"...) // its punctuation is no evidence
		}
		words[i], _ = split(nil, lines[i], Spaces)
		widths[i] = len(words[i])
	}
	usual := Mode(widths[len(widths)/2:]) // titles have words too, but they come first
	best, bestScore := byte(Spaces), 0
	for _, sep := range []byte(separators) {
		// A first line such as "from,to" shows that spaces are not the separator.
		shown := widths[0] == 1 && bytes.IndexByte(lines[0], sep) > 0
		score := 0
		for i, line := range lines {
			fields := leadingFields(line, sep)
			switch {
			case fields == nil:
				continue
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

// weighSpaces looks again at lines such as "a,x b,y 2", which seem to be divided by sep
// but could be names that hold it. Spaces win if only they make the rows share nodes.
// The rival is the separator that lost, or 0 if there was no contest.
func weighSpaces(lines [][]byte, sep byte) (best, rival byte) {
	if sep == Spaces || sep == '\t' {
		return sep, 0
	}
	for _, line := range lines {
		words, _ := split(nil, line, Spaces)
		holds := func(word []byte) bool { return bytes.IndexByte(word, sep) >= 0 }
		pair := len(words) == 2 && holds(words[0]) && holds(words[1])
		weighted := len(words) == 3 && !holds(words[2]) && IsNumber(string(words[2]))
		if !pair && !weighted || slices.ContainsFunc(words, func(word []byte) bool { return len(bytes.Trim(word, string(sep))) < len(word) }) {
			return sep, 0
		}
	}
	switch {
	case sharesNodes(lines, sep):
		return sep, 0
	case sharesNodes(lines, Spaces):
		return Spaces, sep
	}
	return sep, Spaces
}

// sharesNodes reports whether the first field of some line is the second of one.
func sharesNodes(lines [][]byte, sep byte) bool {
	seen := [2]map[string]bool{{}, {}}
	for _, line := range lines {
		fields := leadingFields(line, sep)
		for i, field := range fields[:min(2, len(fields))] {
			if seen[i][string(field)] = true; seen[1-i][string(field)] {
				return true
			}
		}
	}
	return false
}

// leadingFields returns the fields of line after any empty ones, or nil unless
// they start with two that are filled.
func leadingFields(line []byte, sep byte) [][]byte {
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
		if bytes.ContainsAny(word, ",;") && !isQuoted(line, word) {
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
func betterAsWords(fields, words [][]byte, sep byte) bool {
	if twoNumbers(words) && !twoNumbers(fields) && bytes.IndexByte(words[0], sep) < 0 {
		return true
	}
	return sep == ',' && len(fields) == 2 && len(words) == 3 && IsNumber(string(words[2])) && bytes.IndexByte(words[2], ',') > 0
}

// rateDelimited gives 2 for fields that are cleanly split, and 1 if a quote or
// another separator remains in a name.
func rateDelimited(line []byte, fields [][]byte) int {
	for _, field := range fields[:2] {
		if misplaced.Match(field) && !IsNumber(string(field)) && !isQuoted(line, field) {
			return 1
		}
	}
	return 2
}

func twoNumbers(fields [][]byte) bool {
	return len(fields) >= 2 && IsNumber(string(fields[0])) && IsNumber(string(fields[1]))
}

// Mode returns the most frequent of values, or 0 if there are none. In a tie it
// is the one that got there last.
func Mode(values []int) (mode int) {
	counts := map[int]int{}
	for _, v := range values {
		if counts[v]++; counts[v] >= counts[mode] {
			mode = v
		}
	}
	return mode
}
