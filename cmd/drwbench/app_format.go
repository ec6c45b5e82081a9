package main

import (
	"fmt"
	"strconv"
)

// grouped writes a count with commas between the thousands.
func grouped[T ~int | ~int64](n T) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// counted writes a count with its noun, in the plural unless it is 1.
func counted[T ~int | ~int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

// twoDigits writes a number that is known only roughly.
func twoDigits(x float64) string {
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", x), 64)
	return fmt.Sprintf("%.5g", rounded)
}

// These are in seconds.
const (
	day     = 24 * 60 * 60
	year    = 365.25 * day
	forever = 1e9 * year // beyond which a forecast, which may have overflowed, gives no figure
)

// span writes a time that may be far beyond what a time.Duration holds.
func span(seconds float64) string {
	switch {
	case seconds < 120:
		return fmt.Sprintf("%.3g s", seconds)
	case seconds < 120*60:
		return fmt.Sprintf("%.3g minutes", seconds/60)
	case seconds < 2*day:
		return fmt.Sprintf("%.3g hours", seconds/3600)
	case seconds < 730*day:
		return fmt.Sprintf("%.3g days", seconds/day)
	case seconds < forever:
		return fmt.Sprintf("%.3g years", seconds/year)
	}
	return "over a billion years"
}
