//go:build !purego

package nearest

import "golang.org/x/sys/cpu"

// Available reports whether Take can be called.
var Available = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

// Take serves the requests from a step on, all in one word, whose last uses are not after their own steps.
// At each size, a request takes a frame from its last use's word or the one before, and frees it at its own step.
// free points to the word of step 0, which must follow an empty one.
//
// It stops at a request that may find a frame in an earlier word, at the missed smallest sizes. That
// request has been served at the others, but is not among the served.
//
//go:noescape
func Take(free *Word, lasts []uint32, step uint32, tooEarly *[9]uint32, hits *[8]int) (served, missed int)
