package load

// A batch appends arcs to rows that are met in random order. Both the cursor of
// a row and the place it points to miss the cache. Done arc by arc, each miss
// waits for the last; done in one short loop for the cursors and one for the
// places, many are in flight at once.
type batch[K int32 | uint32] struct {
	keys    []K
	weights []float64 // nil to drop the weights
	size    int
	pending [512]struct {
		cursor *int
		at     int
		key    K
		weight float64
	}
}

// put will store an arc at *cursor and advance that, by the next flush.
func (b *batch[K]) put(cursor *int, key K, weight float64) {
	p := &b.pending[b.size]
	p.cursor = cursor
	p.key = key
	p.weight = weight
	b.size++
	if b.size == len(b.pending) {
		b.flush()
	}
}

func (b *batch[K]) flush() {
	pending := b.pending[:b.size]
	keys := b.keys
	weights := b.weights
	for i := range pending {
		p := &pending[i]
		p.at = *p.cursor
		*p.cursor++
	}
	for i := range pending {
		keys[pending[i].at] = pending[i].key
	}
	if weights != nil {
		for i := range pending {
			weights[pending[i].at] = pending[i].weight
		}
	}
	b.size = 0
}
