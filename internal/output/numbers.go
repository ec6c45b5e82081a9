package output

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize"
)

// Grouped writes a count with commas between the thousands.
func Grouped[T ~int | ~int64](n T) string { return humanize.Comma(int64(n)) }

// Counted writes a count with its noun, in the plural unless it is 1.
func Counted[T ~int | ~int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Grouped(n) + " " + noun
}

// Percent writes a share with four digits, and with more if it would otherwise seem to be the whole.
func Percent(share float64) string {
	digits := 4
	if share < 1 {
		digits = max(digits, 2+int(math.Ceil(-math.Log10(1-share))))
	}
	return fmt.Sprintf("%.*g%%", digits, 100*share)
}

// Bytes writes a size with a decimal unit, such as "1.5 GB".
func Bytes(size float64) string {
	value, prefix := humanize.ComputeSI(size)
	return fmt.Sprintf("%.3g %sB", min(value, 999), prefix) // which would round to 1e+03
}

// These are times in seconds, since a forecast may be far beyond what a time.Duration holds.
const (
	Minute  = 60
	Hour    = 60 * Minute
	Day     = 24 * Hour
	year    = 365.25 * Day
	Forever = 1e9 * year // beyond which a forecast, which may have overflowed, gives no figure
)

// Span writes a time in the unit that suits it.
func Span(seconds float64) string {
	switch {
	case seconds < 2*Minute:
		return fmt.Sprintf("%.3g s", seconds)
	case seconds < 2*Hour:
		return fmt.Sprintf("%.3g minutes", seconds/Minute)
	case seconds < 2*Day:
		return fmt.Sprintf("%.3g hours", seconds/Hour)
	case seconds < 730*Day:
		return fmt.Sprintf("%.3g days", seconds/Day)
	case seconds < Forever:
		return fmt.Sprintf("%.3g years", seconds/year)
	}
	return "over a billion years"
}
