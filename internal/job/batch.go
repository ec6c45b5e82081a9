package job

import "context"

// A Size is how large a run is.
type Size struct {
	Weight float64 // beside the other runs of its batch, in any unit
	Bytes  float64 // that it holds while it lasts
}

// A Batch shares the cores among runs that depend on no other.
type Batch struct {
	sizes  []Size
	weight float64 // of them all
	cores  int
	memory float64
}

// NewBatch returns a batch of runs for at most the given [Cores]. Each is known by its place in sizes.
func NewBatch(cores int, sizes []Size) *Batch {
	b := &Batch{sizes: sizes, cores: Cores(cores), memory: float64(freeMemory())}
	for _, size := range sizes {
		b.weight += size.Weight
	}
	return b
}

// dominates reports whether a run is so much of the work that it should have the machine to itself.
func (b *Batch) dominates(run int) bool { return b.sizes[run].Weight > 0.75*b.weight }

// Cores returns a run's share. Runs side by side lose nothing to barriers, so it is one
// unless there are too few runs, or too little memory, to keep the cores busy.
func (b *Batch) Cores(run int) int {
	size := b.sizes[run]
	if b.dominates(run) || size.Bytes > b.memory/2 {
		return b.cores
	}
	share := max(size.Weight/b.weight, size.Bytes/b.memory)
	return max(int(share*float64(b.cores)), 1)
}

// Run does all the runs, as [Run] does.
func (b *Batch) Run(ctx context.Context, do func(ctx context.Context, run int) error) error {
	return Run(ctx, b.cores, len(b.sizes), func(run int) Task {
		return Task{Cores: b.Cores(run), Bytes: b.sizes[run].Bytes, Do: func(ctx context.Context) error { return do(ctx, run) }}
	})
}

// Reporter returns where a run reports its progress. One that has the machine to itself reports
// its own. That of the others only repeats the counter, as a sign of life.
func (b *Batch) Reporter(run int, counter *Counter) Reporter {
	if counter.reporter == nil || b.dominates(run) {
		return counter.reporter
	}
	return func(Progress) { counter.Add(0) }
}

// Item describes a run on so many nodes to a [Survey], which is to know it by the given number.
func (b *Batch) Item(run, number, nodes int) Item {
	return Item{Run: number, Copies: 1, Nodes: nodes, Cores: b.Cores(run), Bytes: b.sizes[run].Bytes}
}
