//go:build !amd64 || purego

package nearest

// Available reports whether Take can be called.
const Available = false

// Take needs AVX2.
func Take(free *Word, lasts []uint32, step uint32, tooEarly *[9]uint32, hits *[8]int) (served, missed int) {
	panic("this processor has no AVX2")
}
