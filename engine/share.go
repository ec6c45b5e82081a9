package engine

// share divides some items into runs for the workers, so that the run with the most work
// has as little as it can. It appends their bounds, from 0 to items.
//
// A second run must bring the least work that pays for a barrier. The barrier then costs
// little more for many lanes than for two, so further runs need only a quarter of that.
// The quarter is an estimate from the depth of the barrier's tree, and has not been measured.
func share(bounds []int, items int, work func(item int) int, workers, least int) []int {
	total, heaviest := 0, 0
	for i := range items {
		w := work(i)
		total, heaviest = total+w, max(heaviest, w)
	}
	runs := min(workers, items, lanesFor(total, least))
	if runs <= 1 {
		return append(bounds, 0, items)
	}
	// fill makes runs that are each as long as a limit allows. It leaves an item for each run to come.
	start := len(bounds)
	fill := func(limit int) (fits bool) {
		bounds = append(bounds[:start], 0)
		for i, load := 0, 0; i < items; i++ {
			w, toCome := work(i), runs-(len(bounds)-start)
			load += w
			if i > 0 && (load > limit || items-i <= toCome) {
				bounds, load = append(bounds, i), w
			}
		}
		return len(bounds)-start <= runs
	}
	low := max(heaviest, total/runs)
	high := low + heaviest // which always fits
	for high-low > low/256 {
		if middle := (low + high) / 2; fill(middle) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	fill(high)
	return append(bounds, items)
}

// lanesFor returns the most lanes that some work pays for.
func lanesFor(work, least int) int {
	if work < 2*least {
		return 1
	}
	return 2 + 4*(work-2*least)/least
}
