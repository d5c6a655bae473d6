//go:build !amd64 || purego

package avx2

// Available reports whether the functions can be called.
const Available = false

// TakeFrames needs AVX2.
func TakeFrames(free *Word, lasts []uint32, step uint32, tooEarly *[9]uint32, hits *[8]int) (served, missed int) {
	panic("this processor has no AVX2")
}

// SurveyBatch needs AVX2.
func SurveyBatch(b *Batch, lasts []uint32, sizes *int64, found *uint32, step, oldest, mask uint32) {
	panic("this processor has no AVX2")
}
