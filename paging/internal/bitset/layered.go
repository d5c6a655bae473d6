// Package bitset holds the set behind farthest-in-future.
package bitset

import "math/bits"

// Layered is a set of indexes that finds its largest member quickly.
// Layer 0 has a bit for each index, and each further layer a bit for each
// non-empty word of the one below. The last layer is a single word.
type Layered [][]uint64

// New returns an empty set for the indexes 0..size-1; size must be at least 1.
func New(size int) Layered {
	var s Layered
	for {
		size = (size + 63) / 64
		s = append(s, make([]uint64, size))
		if size == 1 {
			return s
		}
	}
}

// Add puts i in the set.
func (s Layered) Add(i int) {
	for _, layer := range s {
		was := layer[i>>6]
		layer[i>>6] = was | 1<<(i&63)
		if was != 0 {
			return
		}
		i >>= 6
	}
}

// TakeLargest removes and returns the largest member. The set must have one.
func (s Layered) TakeLargest() int {
	largest := 0
	for depth := len(s) - 1; depth >= 0; depth-- {
		largest = largest<<6 | (bits.Len64(s[depth][largest]) - 1)
	}
	s.Remove(largest)
	return largest
}

// AtMost returns the largest member that is at most limit, or -1 if there is none.
func (s Layered) AtMost(limit int) int {
	for depth := 0; depth < len(s) && limit >= 0; depth++ {
		below := s[depth][limit>>6] << (63 - limit&63)
		if below == 0 {
			limit = limit>>6 - 1
			continue
		}
		found := limit - bits.LeadingZeros64(below)
		for depth--; depth >= 0; depth-- {
			found = found<<6 | (bits.Len64(s[depth][found]) - 1)
		}
		return found
	}
	return -1
}

// Remove takes i out of the set.
func (s Layered) Remove(i int) {
	for _, layer := range s {
		layer[i>>6] &^= 1 << (i & 63)
		if layer[i>>6] != 0 {
			return
		}
		i >>= 6
	}
}

// From returns the members that are at least low, in order.
func (s Layered) From(low int) []int {
	var members []int
	var visit func(depth, word int)
	visit = func(depth, word int) {
		for rest := s[depth][word]; rest != 0; rest &= rest - 1 {
			switch i := word<<6 | bits.TrailingZeros64(rest); {
			case i < low>>(6*depth):
			case depth == 0:
				members = append(members, i)
			default:
				visit(depth-1, i)
			}
		}
	}
	visit(len(s)-1, 0)
	return members
}
