// Package huge allocates large arrays that are read at random.
package huge

import "unsafe"

// pageSize is that of a huge page on amd64 and arm64.
const pageSize = 2 << 20

// Make is make([]T, n), with a request that the system back it with huge pages.
// With small pages nearly every read of such an array also misses the TLB, which
// in a virtual machine can cost more than the read itself. T holds no pointer.
func Make[T any](n int) []T {
	size := n * int(unsafe.Sizeof(*new(T)))
	if size < pageSize/2 {
		return make([]T, n)
	}
	size += -size & (pageSize - 1)
	block := make([]byte, size+pageSize)
	block = block[-uintptr(unsafe.Pointer(&block[0]))%pageSize:][:size]
	advise(block)
	return unsafe.Slice((*T)(unsafe.Pointer(&block[0])), n)
}
