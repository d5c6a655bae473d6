// Package container holds the data structures that the built-in policies share
// with the policies that users write. Pages are dense ids, so each is a few flat arrays.
package container

import (
	"slices"

	"github.com/pagelab-project/pagelab/paging/internal/prefetch"
)

// Frames holds the cached pages in a row, for policies that evict by position.
// A new page takes the frame of the page that left just before it. If two
// pages leave in a row, the last page of the row moves into the first gap.
type Frames[P ~int32] struct {
	pages   []P
	frameOf []int32
	gap     int
	hasGap  bool
}

// Grow makes room for the pages 0..pages-1.
func (f *Frames[P]) Grow(pages int) { f.frameOf = Grown(f.frameOf, pages) }

// Prefetch asks for the frames of some pages.
func (f *Frames[P]) Prefetch(pages []P) { prefetch.At(f.frameOf, pages) }

// Insert gives p a frame.
func (f *Frames[P]) Insert(p P) {
	if !f.hasGap {
		f.gap = len(f.pages)
		f.pages = append(f.pages, p)
	}
	f.pages[f.gap] = p
	f.frameOf[p] = int32(f.gap)
	f.hasGap = false
}

// Remove empties the frame of p.
func (f *Frames[P]) Remove(p P) {
	f.closeGap()
	f.gap = int(f.frameOf[p])
	f.hasGap = true
}

// Frame returns the index of p in Row.
func (f *Frames[P]) Frame(p P) int { return int(f.frameOf[p]) }

// Row closes the gap and returns the pages by frame. Call it to choose a
// victim, and do not change or keep the slice.
func (f *Frames[P]) Row() []P {
	f.closeGap()
	return f.pages
}

// Copy returns the pages by frame. Unlike Row, it moves no page.
func (f *Frames[P]) Copy() []P {
	pages := slices.Clone(f.pages)
	if f.hasGap {
		return slices.Delete(pages, f.gap, f.gap+1)
	}
	return pages
}

func (f *Frames[P]) closeGap() {
	if !f.hasGap {
		return
	}
	last := len(f.pages) - 1
	if f.gap != last {
		moved := f.pages[last]
		f.pages[f.gap] = moved
		f.frameOf[moved] = int32(f.gap)
	}
	f.pages = f.pages[:last]
	f.hasGap = false
}
