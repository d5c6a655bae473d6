// Package avx2 has inner loops of the counters in package policy, which has the same in plain Go and explains them.
package avx2

// Word has FF's free frames of 64 steps, at each of eight ascending sizes.
type Word = [8]uint64

// Batch is what SurveyBatch finds out.
type Batch struct {
	Bytes, MissedBytes, First, Misses int
	Earliest                          uint32
}
