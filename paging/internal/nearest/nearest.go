// Package nearest is the inner loop of FF at eight sizes, for processors with AVX2.
// Package policy has the same in plain Go, and explains it.
package nearest

// Word has the free frames of 64 steps, at each of eight ascending sizes.
type Word = [8]uint64
