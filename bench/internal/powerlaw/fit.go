// Package powerlaw fits the exponent of a cost, and judges a bound by it.
package powerlaw

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Sample is the logarithms of a quantity and of n, for each seed at one size.
type Sample struct{ LogN, LogY []float64 }

// A Fit is a power law: a line through the logarithms, with one point for each size.
//
// Seeds at one size say nothing about how straight the line is, so they are
// averaged and the sizes alone count as degrees of freedom.
type Fit struct {
	Slope     float64 // the exponent
	intercept float64

	logN     []float64
	variance float64 // of a point about the line; NaN if there are only two
}

// MarkVariance is what reading at marks 2^¼ apart adds to a logarithm: the
// variance of a uniform error of one step.
const MarkVariance = (math.Ln2 / 4) * (math.Ln2 / 4) / 12

// New fits two or more sizes. A few points can fall in line by luck, so their
// variance is taken to be at least the floor, and at least what the seeds imply.
func New(samples []Sample, floor float64) Fit {
	var f Fit
	var logY []float64
	amongSeeds := 0.0
	for _, s := range samples {
		f.logN = append(f.logN, stat.Mean(s.LogN, nil))
		logY = append(logY, stat.Mean(s.LogY, nil))
		if seeds := len(s.LogY); seeds > 1 {
			amongSeeds += stat.Variance(s.LogY, nil) / float64(seeds*len(samples))
		}
	}
	f.intercept, f.Slope = stat.LinearRegression(f.logN, logY, nil, false)
	f.variance = math.NaN()
	if len(samples) > 2 {
		squares := 0.0
		for i, x := range f.logN {
			residual := logY[i] - f.intercept - f.Slope*x
			squares += residual * residual
		}
		f.variance = max(squares/float64(len(samples)-2), amongSeeds, floor)
	}
	return f
}

// At returns the law's value for n nodes.
func (f Fit) At(n float64) float64 { return math.Exp(f.intercept + f.Slope*math.Log(n)) }

// spread returns the sum of the squared distances of the sizes from their mean.
func (f Fit) spread() float64 { return stat.Variance(f.logN, nil) * float64(len(f.logN)-1) }

// Margin returns half the width of the exponent's 95% confidence interval. It is NaN for a fit of two sizes.
func (f Fit) Margin() float64 {
	student := distuv.StudentsT{Sigma: 1, Nu: max(float64(len(f.logN)-2), 1)}
	return student.Quantile(0.975) * math.Sqrt(f.variance/f.spread())
}

// logarithms is how many factors of ln n a bound Õ(n^c) is allowed to hide.
const logarithms = 2

// Allowance returns what those factors would add to an exponent fitted on these sizes.
func (f Fit) Allowance() float64 {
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

// Verdict judges a bound Õ(n^claim).
func (f Fit) Verdict(claim float64) Verdict {
	low := f.Slope - f.Margin()
	high := f.Slope + f.Margin()
	allowance := f.Allowance()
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
