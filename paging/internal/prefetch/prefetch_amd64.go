//go:build !purego

package prefetch

import "unsafe"

// At prefetches the elements of array with these indexes.
func At[T any, Index ~int32 | ~uint32](array []T, indexes []Index) {
	stride := unsafe.Sizeof(array[0])
	if uintptr(len(array))*stride > smallArray && len(indexes) >= 4 {
		prefetch(unsafe.Pointer(&array[0]), stride, unsafe.Pointer(&indexes[0]), len(indexes))
	}
}

// Go has no prefetch of its own. The instruction never faults, so an index needs no check.
//
//go:noescape
func prefetch(array unsafe.Pointer, stride uintptr, indexes unsafe.Pointer, count int)
