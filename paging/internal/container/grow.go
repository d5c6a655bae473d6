package container

import (
	"math/bits"

	"github.com/pagelab-project/pagelab/paging/memory"
)

// Grown returns array with at least n elements. The new ones are zero.
func Grown[T any](array []T, n int) []T {
	if n <= len(array) {
		return array
	}
	larger := memory.Large[T](n)
	copy(larger, array)
	return larger
}

// RoomFor returns the length, a power of 2, for an array that needs n elements and keeps growing.
// A short one grows fourfold, since fresh memory costs more time than the copy does.
func RoomFor(n int) int {
	const short = 1 << 20
	power := bits.Len(uint(n - 1))
	if n < short {
		power += power % 2
	}
	return 1 << power
}

// WithRoom is Grown to the length that RoomFor gives, if the array has fewer than n elements.
func WithRoom[T any](array []T, n int) []T {
	if n <= len(array) {
		return array
	}
	return Grown(array, RoomFor(n))
}
