package report

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A sample is the logarithms of a quantity and of n, for each seed at one size.
type sample struct{ logN, logY []float64 }

// A fit is a power law: a line through the logarithms, with one point for each size.
//
// Seeds at one size say nothing about how straight the line is, so they are
// averaged and the sizes alone count as degrees of freedom.
type fit struct {
	intercept, slope float64

	logN     []float64
	variance float64 // of a point about the line; NaN if there are only two
}

// markVariance is what reading at marks 2^¼ apart adds to a logarithm: the
// variance of a uniform error of one step.
const markVariance = (math.Ln2 / 4) * (math.Ln2 / 4) / 12

// newFit fits two or more sizes. A few points can fall in line by luck, so their
// variance is taken to be at least the floor, and at least what the seeds imply.
func newFit(samples []sample, floor float64) fit {
	var f fit
	var logY []float64
	amongSeeds := 0.0
	for _, s := range samples {
		f.logN = append(f.logN, stat.Mean(s.logN, nil))
		logY = append(logY, stat.Mean(s.logY, nil))
		if seeds := len(s.logY); seeds > 1 {
			amongSeeds += stat.Variance(s.logY, nil) / float64(seeds*len(samples))
		}
	}
	f.intercept, f.slope = stat.LinearRegression(f.logN, logY, nil, false)
	f.variance = math.NaN()
	if len(samples) > 2 {
		squares := 0.0
		for i, x := range f.logN {
			residual := logY[i] - f.intercept - f.slope*x
			squares += residual * residual
		}
		f.variance = max(squares/float64(len(samples)-2), amongSeeds, floor)
	}
	return f
}

// at returns the law's value for n nodes.
func (f fit) at(n float64) float64 { return math.Exp(f.intercept + f.slope*math.Log(n)) }

// spread returns the sum of the squared distances of the sizes from their mean.
func (f fit) spread() float64 { return stat.Variance(f.logN, nil) * float64(len(f.logN)-1) }

// slopeMargin returns half the width of the exponent's 95% confidence interval. It is NaN for a fit of two sizes.
func (f fit) slopeMargin() float64 {
	student := distuv.StudentsT{Sigma: 1, Nu: max(float64(len(f.logN)-2), 1)}
	return student.Quantile(0.975) * math.Sqrt(f.variance/f.spread())
}

// logarithms is how many factors of ln n a bound Õ(n^c) is allowed to hide.
const logarithms = 2

// allowance returns what those factors would add to an exponent fitted on these sizes.
func (f fit) allowance() float64 {
	logLogN := make([]float64, len(f.logN))
	for i, x := range f.logN {
		logLogN[i] = math.Log(x)
	}
	_, slope := stat.LinearRegression(f.logN, logLogN, nil, false)
	return logarithms * slope
}

// A Verdict compares a fitted exponent with the paper's.
type Verdict string

// The verdicts. A row has none without a claim or without an interval.
const (
	Holds     Verdict = "holds"     // the interval is at or under the claim plus the allowance
	Loose     Verdict = "loose"     // and even under the claim less the allowance
	Exceeded  Verdict = "exceeded"  // the interval is above the claim plus the allowance
	Undecided Verdict = "undecided" // the interval straddles that line
)

func (f fit) verdict(claim float64) Verdict {
	low := f.slope - f.slopeMargin()
	high := f.slope + f.slopeMargin()
	allowance := f.allowance()
	switch {
	case math.IsNaN(high):
		return ""
	case high < claim-allowance:
		return Loose
	case high <= claim+allowance:
		return Holds
	case low > claim+allowance:
		return Exceeded
	}
	return Undecided
}
