package exact

// outflowsGo is the product with L on some rows of a graph without weights. It sets y[i] to Σ (levels[i] − x[v])
// over the nodes v in targets[offsets[i]:offsets[i+1]]. Four sums shorten the chain of dependent additions.
func outflowsGo(y, levels []float64, offsets []int, targets []int32, x []float64) {
	for i, level := range levels {
		var a, b, c, d float64
		row := targets[offsets[i]:offsets[i+1]]
		for ; len(row) >= 4; row = row[4:] {
			a += level - x[row[0]]
			b += level - x[row[1]]
			c += level - x[row[2]]
			d += level - x[row[3]]
		}
		total := (a + c) + (b + d)
		for _, v := range row {
			total += level - x[v]
		}
		y[i] = total
	}
}
