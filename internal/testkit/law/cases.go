package law

import (
	"slices"
	"testing"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/plain"
	"github.com/drw/drw/internal/testkit"
)

// A Case is a process that starts far from its steady state.
type Case struct {
	Way     string // the engine's way that the case was made for; empty if the engine chooses as it goes
	Graph   *graph.Graph
	Process Process
	Initial []int64 // the queues, or nil if they are empty
}

// Cases returns every case by name.
func Cases(t testing.TB) map[string]Case {
	topology := func(name string, n int, decades float64) *graph.Graph {
		return testkit.Topology(t, name, n, decades).Graph
	}
	small, square, weighted, complete := topology("barbell", 12, 1), topology("grid", 256, 0), topology("regular", 200, 2), topology("complete", 150, 0)
	grid, path, tree, cycle := topology("grid", 23*23, 0), topology("path", 530, 0), topology("binary-tree", 2300, 0), topology("cycle", 70, 0)
	degrees := Hubs(t, 1, 2, 3, 31, 32, 33, 64, 65, 150)
	geometric := topology("rgg-knn", 200, 0)
	steep := topology("complete", 40, 30)
	torus, holes := Mesh(t, 5, 9, true, 0), Mesh(t, 65, 9, false, 0.2)
	spread := Spread[plain.Source]
	return map[string]Case{
		"frontier at rest":          {"frontier", small, Process{Sources: spread(small, 2, 0.004, false)}, nil},
		"frontier congested":        {"frontier", small, Process{Sources: spread(small, 1, 0.9, false)}, heaps(small, 1)},
		"frontier signed":           {"frontier", small, Process{Sources: spread(small, 3, 0.3, true), Signed: true}, nil},
		"sweep rare sources":        {"sweep", square, Process{Sources: spread(square, 1, 0.02, false)}, nil},
		"sweep congested":           {"sweep", weighted, Process{Sources: spread(weighted, 2, 0.7, false)}, heaps(weighted, 9)},
		"sweep complete":            {"sweep", complete, Process{Sources: spread(complete, 50, 0.3, false)}, nil},
		"sweep signed":              {"sweep", weighted, Process{Sources: spread(weighted, 1, 0.45, true), Signed: true}, nil},
		"tables degrees":            {"tables", degrees, Process{Sources: spread(degrees, 3, 0.05, false), Sink: 101}, nil},
		"tables congested":          {"tables", degrees, Process{Sink: noSink}, slices.Concat(slices.Repeat([]int64{300}, 9), make([]int64, 150))},
		"tables signed":             {"tables", geometric, Process{Sources: spread(geometric, 1, 0.45, true), Signed: true}, nil},
		"tables weighted":           {"tables", weighted, Process{Sources: spread(weighted, 2, 0.7, false)}, heaps(weighted, 9)},
		"tables weighted signed":    {"tables", weighted, Process{Sources: spread(weighted, 1, 0.45, true), Signed: true}, nil},
		"tables 30 decades":         {"tables", steep, Process{Sources: spread(steep, 3, 0.2, false), Capacity: 2}, nil},
		"changing to tables":        {"", geometric, Process{Sources: spread(geometric, 1, 0.02, false)}, nil},
		"planes grid":               {"planes", grid, Process{Sources: spread(grid, 11, 0.02, false)}, nil},
		"planes congested":          {"planes", grid, Process{Sources: spread(grid, 24, 0.9, false), Sink: 2}, heaps(grid, 5)},
		"planes path":               {"planes", path, Process{Sources: spread(path, 17, 0.6, false), Sink: 512}, heaps(path, 11)},
		"planes tree":               {"planes", tree, Process{Sources: spread(tree, 300, 0.9, false), Sink: 1100}, heaps(tree, 23)},
		"planes cycle":              {"planes", cycle, Process{Sink: noSink}, heaps(cycle, 17)},
		"planes torus":              {"planes", torus, Process{Sources: spread(torus, 9, 0.3, false)}, nil},
		"planes with holes":         {"planes", holes, Process{Sink: noSink}, heaps(holes, 13)},
		"frontier capacity 2":       {"frontier", small, Process{Sources: spread(small, 4, 1.3, false), Capacity: 2}, heaps(small, 1)},
		"frontier unlimited signed": {"frontier", small, Process{Sources: spread(small, 3, 2.5, true), Signed: true, Capacity: unlimited}, heaps(small, 1)},
		"sweep capacity 5":          {"sweep", small, Process{Sources: spread(small, 4, 2.6, false), Capacity: 5}, heaps(small, 1)},
		"sweep capacity 2 signed":   {"sweep", small, Process{Sources: spread(small, 3, 1.7, true), Signed: true, Capacity: 2}, nil},
		"sweep unlimited":           {"sweep", small, Process{Sources: spread(small, 12, 3.2, false), Capacity: unlimited}, heaps(small, 1)},
		"tables capacity 5":         {"tables", degrees, Process{Sources: spread(degrees, 50, 1.5, false), Sink: 8, Capacity: 5}, heaps(degrees, 20)},
		"changing to sweep":         {"", weighted, Process{Sources: spread(weighted, 1, 0.02, false)}, nil},
		"changing to planes":        {"", square, Process{Sources: spread(square, 1, 0.003, false)}, nil},
	}
}
