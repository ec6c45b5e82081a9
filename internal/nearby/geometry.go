package nearby

import (
	"math"
	"slices"
)

// A site is the point of a node.
type site struct {
	x, y, z float64
	node    int32
}

func (s *site) along(axis int) float64 {
	switch axis {
	case 0:
		return s.x
	case 1:
		return s.y
	}
	return s.z
}

// A box is the least one around some points, with its sides along the axes.
type box struct{ lo, hi site }

func (b box) union(c box) box {
	return box{
		site{x: min(b.lo.x, c.lo.x), y: min(b.lo.y, c.lo.y), z: min(b.lo.z, c.lo.z)},
		site{x: max(b.hi.x, c.hi.x), y: max(b.hi.y, c.hi.y), z: max(b.hi.z, c.hi.z)},
	}
}

func (b *box) widest() (axis int) {
	sides := [3]float64{b.hi.x - b.lo.x, b.hi.y - b.lo.y, b.hi.z - b.lo.z}
	return slices.Index(sides[:], slices.Max(sides[:]))
}

// norm2 returns a squared length. The conversions forbid a fused multiply-add, which
// only some processors would use.
func norm2(x, y, z float64) float64 { return float64(x*x) + float64(y*y) + float64(z*z) }

func (s *site) distance2(t *site) float64 { return norm2(s.x-t.x, s.y-t.y, s.z-t.z) }

// gap2 returns the squared distance from b to the box between two corners. Rounding
// is monotonic, so it is never more than distance2 gives for a point of each.
func (b *box) gap2(lo, hi *site) float64 {
	return norm2(gap(lo.x-b.hi.x, b.lo.x-hi.x), gap(lo.y-b.hi.y, b.lo.y-hi.y), gap(lo.z-b.hi.z, b.lo.z-hi.z))
}

// gap returns whichever of two numbers is positive, or else 0. At most one of them is.
func gap(above, below float64) float64 {
	return (above + math.Abs(above) + (below + math.Abs(below))) / 2
}
