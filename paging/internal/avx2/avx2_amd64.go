//go:build !purego

package avx2

import "golang.org/x/sys/cpu"

// Available reports whether the functions can be called.
var Available = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

// TakeFrames serves the requests from a step on, all in one word, whose last uses are not after their own steps.
// At each size, a request takes a frame from its last use's word or the one before, and frees it at its own step.
// free points to the word of step 0, which must follow an empty one.
//
// It stops at a request that may find a frame in an earlier word, at the missed smallest sizes. That
// request has been served at the others, but is not among the served.
//
//go:noescape
func TakeFrames(free *Word, lasts []uint32, step uint32, tooEarly *[9]uint32, hits *[8]int) (served, missed int)

// SurveyBatch is findSizes and tally of LRU's byte counter. The requests follow a step, and
// their number is a multiple of 4. sizes and found are at least as long as lasts.
//
//go:noescape
func SurveyBatch(b *Batch, lasts []uint32, sizes *int64, found *uint32, step, oldest, mask uint32)
