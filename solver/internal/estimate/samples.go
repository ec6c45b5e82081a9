package estimate

import (
	"github.com/drw/drw/internal/parallel"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/internal/system"
)

// An errorSample is a contrast as potentials, which is what the estimate's error might look like.
type errorSample struct {
	contrast
	perDegree []float64
	level     float64 // what is taken off to put the ground at 0
}

func (e *Estimate) newSamples(contrasts []contrast, beta float64, ground int) []errorSample {
	samples := make([]errorSample, len(contrasts))
	for i, c := range contrasts {
		c.early /= beta
		c.late /= beta
		s := errorSample{contrast: c, perDegree: e.perDegree}
		if ground != system.Centred {
			s.level = c.at(ground) * e.perDegree[ground]
		} else {
			s.level = e.pass.Sum(func(from, to int) float64 { return vec.Sum(s.fill(e.scratch[from:to], from)) }) / float64(len(e.X))
		}
		samples[i] = s
	}
	return samples
}

// fill sets the sample's values at some nodes from the first, and returns them.
func (s *errorSample) fill(values []float64, first int) []float64 {
	end := first + len(values)
	from, mid, to, perDegree := s.from[first:end], s.mid[first:end], s.to[first:end], s.perDegree[first:end]
	for i := range values {
		values[i] = (s.late*float64(to[i]-mid[i])-s.early*float64(mid[i]-from[i]))*perDegree[i] - s.level
	}
	return values
}

// addSamples sets each node's variance, and the part of that which only the coarse samples show. It returns
// what each sample would be as an error. It takes all the samples of one block together, while that is in the cache.
func (e *Estimate) addSamples(samples []errorSample, variance, drift []float64) []Accuracy {
	blocks := parallel.Map(e.pass, func(from, to int) (sizes [batches - 1]size) {
		values, variance, drift := e.scratch[from:to], variance[from:to], drift[from:to]
		clear(variance)
		clear(drift)
		for i, s := range samples {
			inVariance, inDrift := (1+e.inflation)/divisor(len(samples)), 1/divisor(len(samples))
			if s.fine {
				inDrift *= -3.0 / 4 // so that for white noise the four fine contrasts cancel the three coarse
			}
			for j, value := range s.fill(values, from) {
				variance[j] += inVariance * (value * value)
				drift[j] += inDrift * (value * value)
			}
			sizes[i] = e.sizeIn(from, to, e.scratch, e.X, e.Guaranteed)
		}
		return sizes
	})
	noise := make([]Accuracy, len(samples))
	for i := range samples {
		var whole size
		for _, sizes := range blocks {
			whole.add(sizes[i])
		}
		noise[i] = whole.accuracy()
	}
	return noise
}
