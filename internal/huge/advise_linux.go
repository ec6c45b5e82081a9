package huge

import "syscall"

// advise asks for huge pages under memory that is all zero. Dropping the small
// pages that may be there already lets the next write fault in huge ones. Failure
// costs only speed.
func advise(zeroes []byte) {
	if syscall.Madvise(zeroes, syscall.MADV_HUGEPAGE) == nil {
		_ = syscall.Madvise(zeroes, syscall.MADV_DONTNEED)
	}
}
