package spanning

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// A decomposition divides a graph into connected clusters of small radius with few
// edges between them, by the exponential shifts of Miller, Peng and Xu.
//
// Each node u draws a shift δ with mean 1/φ, and wakes at the time max δ - δ(u),
// the maximum being over its component. Unless a cluster has reached it by then,
// it becomes the leader of a new one. Every cluster grows by one hop in each round,
// and of several that reach a node in one round, the earliest within the round wins.
type decomposition struct {
	of      []int32 // each node's cluster
	leaders []int32 // each cluster's, in order of waking
	depths  []int32 // the hops from each node to its leader
	rounds  int
	radius  int
}

func decompose(t *walkGraph, phi float64, random *rand.PCG) *decomposition {
	return grow(t, wakingTimes(t, phi, rand.New(random)))
}

func wakingTimes(t *walkGraph, phi float64, random *rand.Rand) []float64 {
	wake := make([]float64, t.graph.Nodes())
	for id := range t.components.Count() {
		members := t.components.Members(id)
		longest := 0.0
		for _, u := range members {
			wake[u] = random.ExpFloat64()
			longest = max(longest, wake[u])
		}
		for _, u := range members {
			wake[u] = (longest - wake[u]) / phi
		}
	}
	return wake
}

// grow runs the rounds. Some node of each component must wake at time 0.
func grow(t *walkGraph, wake []float64) *decomposition {
	n := t.graph.Nodes()
	sleepers := make([]int32, n)
	for u := range sleepers {
		sleepers[u] = int32(u)
	}
	slices.SortFunc(sleepers, func(u, v int32) int { return cmp.Or(cmp.Compare(wake[u], wake[v]), int(u-v)) })
	byWaking := sleepers

	d := &decomposition{of: make([]int32, n), depths: make([]int32, n)}
	leader, joined := make([]int32, n), make([]int, n) // joined counts rounds from 1
	var frontier, reached []int32
	phase := func(u int32) float64 { return wake[u] - math.Floor(wake[u]) }
	offer := func(u, from int32) {
		if joined[u] == 0 {
			leader[u] = from
			joined[u] = d.rounds
			reached = append(reached, u)
		} else if joined[u] == d.rounds && phase(from) < phase(leader[u]) {
			leader[u] = from
		}
	}
	for left := n; left > 0; left -= len(frontier) {
		d.rounds++
		for _, u := range frontier {
			for _, v := range t.graph.Neighbors(int(u)) {
				offer(v, leader[u])
			}
		}
		for ; len(sleepers) > 0 && wake[sleepers[0]] < float64(d.rounds); sleepers = sleepers[1:] {
			offer(sleepers[0], sleepers[0])
		}
		frontier, reached = reached, frontier[:0]
	}

	for _, u := range byWaking { // a leader wakes before the rest of its cluster
		if leader[u] == u {
			d.of[u] = int32(len(d.leaders))
			d.leaders = append(d.leaders, u)
		}
		d.of[u] = d.of[leader[u]]
		d.depths[u] = int32(joined[u] - joined[leader[u]])
		d.radius = max(d.radius, int(d.depths[u]))
	}
	return d
}
