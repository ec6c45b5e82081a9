// Package huge allocates large arrays that are read at random.
package huge

import "unsafe"

// The sizes of a huge page and of a cache line, on amd64 and most of arm64.
const pageSize, lineSize = 2 << 20, 64

// Make is make([]T, n), with a request that the system back it with huge pages.
// With small pages nearly every read of such an array also misses the TLB, which
// in a virtual machine can cost more than the read itself. The array starts on a
// cache line. T holds no pointer.
func Make[T any](n int) []T {
	size := max(n*int(unsafe.Sizeof(*new(T))), 1)
	unit := pageSize
	if size < pageSize/2 {
		unit = lineSize
	}
	size += -size & (unit - 1)
	block := make([]byte, size+unit)
	block = block[-uintptr(unsafe.Pointer(&block[0]))%uintptr(unit):][:size]
	if unit == pageSize {
		advise(block)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&block[0])), n)
}
