//go:build !purego

package exact

// outflows is [outflowsGo], to the same bits, with no bounds checked. It needs only SSE2, which every amd64 has.
//
//go:noescape
func outflows(y, levels []float64, offsets []int, targets []int32, x []float64)
