package container

import (
	"cmp"
	"slices"

	"github.com/pagelab-project/pagelab/paging/internal/prefetch"
)

// Heap is a priority queue of pages. The lowest key comes first, and among
// equal keys the one that was set longest ago. Each operation takes O(log n), amortized.
//
// Most requests raise a page's key. That is only noted beside the page, and
// the page moves down when its old entry reaches the top.
type Heap[P ~int32, K cmp.Ordered] struct {
	entries []heapEntry[P, K] // a heap in which each entry has four children
	pages   []heapPage[K]
	clock   int64
}

type heapEntry[P ~int32, K cmp.Ordered] struct {
	key   K
	setAt int64
	page  P
}

type heapPage[K cmp.Ordered] struct {
	key   K
	setAt int64 // 0 if the page is not in the heap
	index int32 // in entries
}

const heapChildren = 4

func (a *heapEntry[P, K]) before(b *heapEntry[P, K]) bool {
	return a.key < b.key || a.key == b.key && a.setAt < b.setAt
}

// Grow makes room for the pages 0..pages-1.
func (h *Heap[P, K]) Grow(pages int) { h.pages = Grown(h.pages, pages) }

// Prefetch asks for the keys of some pages.
func (h *Heap[P, K]) Prefetch(pages []P) { prefetch.At(h.pages, pages) }

// Len returns the number of pages in the heap.
func (h *Heap[P, K]) Len() int { return len(h.entries) }

// Has reports whether p is in the heap.
func (h *Heap[P, K]) Has(p P) bool { return h.pages[p].setAt != 0 }

// Key returns the last key that p was given, even if p has left the heap.
func (h *Heap[P, K]) Key(p P) K { return h.pages[p].key }

// Set gives p a key, which must not be NaN, and adds p if it is absent.
func (h *Heap[P, K]) Set(p P, key K) {
	h.clock++
	page := &h.pages[p]
	absent := page.setAt == 0
	lowered := key < page.key
	page.key = key
	page.setAt = h.clock
	entry := heapEntry[P, K]{key, h.clock, p}
	switch {
	case absent:
		h.entries = append(h.entries, entry)
		h.moveUp(len(h.entries)-1, entry)
	case lowered && entry.before(&h.entries[page.index]):
		h.moveUp(int(page.index), entry)
	}
}

// Increase is a quicker Set, for a page that is in the heap and whose key goes up.
func (h *Heap[P, K]) Increase(p P, by K) {
	h.clock++
	page := &h.pages[p]
	page.key += by
	page.setAt = h.clock
}

// Raise gives p, which is in the heap, a higher key. Among equal keys it keeps its turn.
func (h *Heap[P, K]) Raise(p P, key K) { h.pages[p].key = key }

// First returns the page with the lowest key. The heap must have one.
func (h *Heap[P, K]) First() P {
	for {
		top := h.entries[0]
		page := &h.pages[top.page]
		if page.setAt == top.setAt && page.key == top.key {
			return top.page
		}
		h.moveDown(0, heapEntry[P, K]{page.key, page.setAt, top.page})
	}
}

// Pop removes and returns the page with the lowest key.
func (h *Heap[P, K]) Pop() P {
	p := h.First()
	h.Remove(p)
	return p
}

// Remove takes out p, which must be in the heap.
func (h *Heap[P, K]) Remove(p P) {
	h.pages[p].setAt = 0
	index := int(h.pages[p].index)
	end := len(h.entries) - 1
	last := h.entries[end]
	h.entries = h.entries[:end]
	switch {
	case index == end:
	case index > 0 && last.before(&h.entries[(index-1)/heapChildren]):
		h.moveUp(index, last)
	default:
		h.moveDown(index, last)
	}
}

// Sorted returns the pages in the order in which Pop would.
func (h *Heap[P, K]) Sorted() []P {
	pages := make([]P, len(h.entries))
	for i, entry := range h.entries {
		pages[i] = entry.page
	}
	slices.SortFunc(pages, h.compare)
	return pages
}

func (h *Heap[P, K]) compare(p, q P) int {
	a, b := h.pages[p], h.pages[q]
	return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.setAt, b.setAt))
}

// moveUp puts entry at index or above it.
func (h *Heap[P, K]) moveUp(index int, entry heapEntry[P, K]) {
	for index > 0 {
		parent := (index - 1) / heapChildren
		if !entry.before(&h.entries[parent]) {
			break
		}
		h.place(index, h.entries[parent])
		index = parent
	}
	h.place(index, entry)
}

// moveDown puts entry at index or below it.
func (h *Heap[P, K]) moveDown(index int, entry heapEntry[P, K]) {
	entries := h.entries
	for {
		least := heapChildren*index + 1
		if least >= len(entries) {
			break
		}
		end := min(least+heapChildren, len(entries))
		for child := least + 1; child < end; child++ {
			if entries[child].before(&entries[least]) {
				least = child
			}
		}
		if !entries[least].before(&entry) {
			break
		}
		h.place(index, entries[least])
		index = least
	}
	h.place(index, entry)
}

func (h *Heap[P, K]) place(index int, entry heapEntry[P, K]) {
	h.entries[index] = entry
	h.pages[entry.page].index = int32(index)
}
