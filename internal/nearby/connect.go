package nearby

import (
	"context"
	"math"
	"slices"
)

// Connecting returns the least radius within which the points are connected, which is the longest edge of
// their shortest spanning tree. It grows that tree by Borůvka's method: in each pass every
// group of points joins the nearest other, so the groups at least halve.
func (t *Tree) Connecting(ctx context.Context) (float64, error) {
	n := len(t.sites)
	s := joinSearch{Tree: t, groups: make([]int32, n), cellGroups: make([]int32, len(t.cells)), links: make([]link, n)}
	for i := range s.groups {
		s.groups[i] = int32(i)
	}
	longest2 := 0.0
	for groups := n; groups > 1; {
		s.beginPass()
		for i := range int32(n) {
			if i%4096 == 0 && ctx.Err() != nil {
				return 0, ctx.Err()
			}
			s.search(0, i, &s.links[s.groups[i]])
		}
		for group, l := range s.links {
			if a, b := s.root(int32(group)), s.root(l.to); a != b {
				s.groups[a] = b
				longest2 = max(longest2, l.distance2)
				groups--
			}
		}
	}
	radius := math.Sqrt(longest2)
	if radius*radius < longest2 { // so [Tree.Within] would miss that edge
		radius = math.Nextafter(radius, math.Inf(1))
	}
	return radius, nil
}

// A link leads from a group to the nearest site outside it that has been found.
type link struct {
	distance2 float64
	to        int32
}

// A joinSearch knows each group by one of its sites.
type joinSearch struct {
	*Tree
	groups     []int32 // by site: its group, or between passes a step toward that
	cellGroups []int32 // by cell: the group of all its sites, or mixed
	links      []link  // by group
}

const mixed = -1

func (s *joinSearch) root(i int32) int32 {
	for s.groups[i] != i {
		s.groups[i] = s.groups[s.groups[i]]
		i = s.groups[i]
	}
	return i
}

func (s *joinSearch) beginPass() {
	for i := range int32(len(s.groups)) {
		s.groups[i] = s.root(i)
		s.links[i] = link{math.Inf(1), i}
	}
	for at, c := range slices.Backward(s.cells) {
		parts := s.groups[c.first:c.end]
		if c.upper != 0 {
			parts = []int32{s.cellGroups[at+1], s.cellGroups[c.upper]}
		}
		s.cellGroups[at] = parts[0]
		if slices.Min(parts) != slices.Max(parts) {
			s.cellGroups[at] = mixed
		}
	}
}

// search shortens the link of a site's group, if a cell has a point of another that is nearer to the site.
func (s *joinSearch) search(at, self int32, best *link) {
	c, from := &s.cells[at], &s.sites[self]
	if s.cellGroups[at] == s.groups[self] || c.gap2(from, from) >= best.distance2 {
		return
	}
	if c.upper == 0 {
		for i := c.first; i < c.end; i++ {
			if d := from.distance2(&s.sites[i]); d < best.distance2 && s.groups[i] != s.groups[self] {
				*best = link{d, i}
			}
		}
		return
	}
	near, far := at+1, c.upper
	if self >= s.cells[far].first {
		near, far = far, near
	}
	s.search(near, self, best)
	s.search(far, self, best)
}
