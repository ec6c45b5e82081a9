package compute

import (
	"math"

	"github.com/drw/drw/bench/baseline"
	"github.com/drw/drw/bench/table"
)

// Chebyshev returns the round from which Chebyshev iteration stays within eps.
//
// Along each eigenvector the error is a cosine of the round, and all the cosines have
// one falling envelope. The centred error is never above the envelope, which gives the
// upper end. A cosine's mean square is ½, so the error keeps returning to 1/√2 of the
// envelope, which gives the lower end. That needs an envelope that falls little in one
// period of the slowest cosine, as it does on a-priori bounds.
//
// Moving the sink to 0 lengthens an error by a factor from 1 to √n. That leaves the
// common yardstick with a wide range, and on most graphs with no lower end at all.
func Chebyshev(bounds baseline.Bounds, t *Truth, eps float64) (own, common table.Span) {
	between := func(loose, tight float64) table.Span {
		s := table.Span{High: bounds.Rounds(tight)}
		if envelope := math.Sqrt2 * loose; envelope < 1 {
			s.Low = bounds.Rounds(envelope) - 1
		}
		return s
	}
	return between(eps, eps), between(eps*t.grounded/t.centred, eps*t.grounded/(t.centred*math.Sqrt(float64(len(t.x)))))
}
