package load

import (
	"cmp"
	"encoding/binary"
	"strconv"
	"strings"

	"github.com/drw/drw/internal/output"
)

// maxDigits bounds the integer that an exponent may stand for.
const maxDigits = 20

// Integer returns the plain form of an integer however it is written: "10" for
// "010", "+10", "10.0" and "1.0e+01". It works on digits, so no id is rounded.
func Integer(s string) (plain string, ok bool) {
	s, negative := strings.CutPrefix(s, "-")
	if !negative {
		s = strings.TrimPrefix(s, "+")
	}
	if !output.AllDigits(s) {
		if s, ok = expand(s); !ok {
			return "", false
		}
	}
	s = strings.TrimLeft(s, "0")
	if s == "" {
		return "0", true
	}
	if negative {
		return "-" + s, true
	}
	return s, true
}

// expand returns the digits of a whole number written with a fraction or an exponent.
func expand(s string) (digits string, ok bool) {
	exponent := 0
	if at := strings.IndexAny(s, "eE"); at >= 0 {
		var err error
		exponent, err = strconv.Atoi(s[at+1:])
		if err != nil || exponent > maxDigits || exponent < -maxDigits {
			return "", false
		}
		s = s[:at]
	}
	whole, fraction, found := strings.Cut(s, ".")
	if !found {
		whole, fraction, _ = strings.Cut(s, ",")
		if len(fraction) == 3 {
			return "", false // 1,000 may be a thousand
		}
	}
	if !output.AllDigits(whole) || fraction != "" && !output.AllDigits(fraction) {
		return "", false
	}
	digits = whole + fraction
	point := max(0, len(whole)+exponent)
	if point >= len(digits) {
		return digits + strings.Repeat("0", point-len(digits)), true
	}
	return digits[:point], strings.Trim(digits[point:], "0") == ""
}

// IsFloatID reports whether name is an integer written as a float, which a file
// of integers reads under its plain form.
func IsFloatID(name string) bool {
	if !strings.ContainsAny(name, ".,eE") {
		return false
	}
	_, ok := Integer(name)
	return ok
}

// A class is the first key of node order.
type class uint8

const (
	negative class = iota
	natural
	word
)

// classify returns the class of a name and, for an integer, its significant digits.
func classify(name string) (class, string) {
	digits, minus := strings.CutPrefix(name, "-")
	switch {
	case !output.AllDigits(digits):
		return word, name
	case minus:
		return negative, strings.TrimLeft(digits, "0")
	}
	return natural, strings.TrimLeft(digits, "0")
}

// compareValues orders integers by value, before words by code point.
func compareValues(a, b string) int {
	classA, a := classify(a)
	classB, b := classify(b)
	switch {
	case classA != classB:
		return cmp.Compare(classA, classB)
	case classA == word:
		return strings.Compare(a, b)
	case classA == negative:
		a, b = b, a
	}
	return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

// compare is node order. It refines compareValues, so 007 comes just before 7.
func compare(a, b string) int {
	if order := compareValues(a, b); order != 0 {
		return order
	}
	return strings.Compare(a, b)
}

// sortKey returns a number that never falls as names rise in node order, so
// that most comparisons in a sort need not touch the names.
func sortKey(name string) uint64 {
	kind, s := classify(name)
	var low uint64
	switch kind {
	case natural:
		low, _ = strconv.ParseUint(s, 10, 62) // saturates; "" is 0
	case word:
		var head [8]byte
		copy(head[:], s)
		low = binary.BigEndian.Uint64(head[:]) >> 2
	}
	return uint64(kind)<<62 | low
}
