package policy

import (
	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/container"
	"github.com/pagelab-project/pagelab/paging/internal/prefetch"
)

type page = paging.Page

// lists is one or two doubly linked lists of pages in one flat array. A page is in
// at most one. Each list is a ring through its head, which is a negative id.
//
// A page's data lies beside its links, so one memory access fetches both.
type lists[Data any] struct {
	nodes []node[Data] // page p is at index p+maxLists
}

type node[Data any] struct {
	data       Data
	prev, next page
}

const maxLists = 2

// head is the head of the first list, and of the only one for most policies.
// The second is head-1.
const head page = -1

// noData is the Data of a policy that needs only the links.
type noData struct{}

func newLists[Data any](pages int) lists[Data] {
	var l lists[Data]
	l.Grow(pages)
	for h := head; h >= -maxLists; h-- {
		l.at(h).prev = h
		l.at(h).next = h
	}
	return l
}

// Grow makes room for the pages 0..pages-1.
func (l *lists[Data]) Grow(pages int) { l.nodes = container.Grown(l.nodes, pages+maxLists) }

// Prefetch asks for the nodes of the next requests.
func (l *lists[Data]) Prefetch(requests []page) { prefetch.At(l.nodes[maxLists:], requests) }

func (l *lists[Data]) at(p page) *node[Data] { return &l.nodes[int(p)+maxLists] }

// front and back return the head itself if its list is empty.
func (l *lists[Data]) front(head page) page { return l.at(head).next }
func (l *lists[Data]) back(head page) page  { return l.at(head).prev }

// insertAfter puts p behind prev. Behind a head is the front of its list.
func (l *lists[Data]) insertAfter(prev, p page) {
	nodes := l.nodes
	next := nodes[prev+maxLists].next
	nodes[p+maxLists].prev = prev
	nodes[p+maxLists].next = next
	nodes[prev+maxLists].next = p
	nodes[next+maxLists].prev = p
}

func (l *lists[Data]) unlink(p page) {
	nodes := l.nodes
	n := &nodes[p+maxLists]
	nodes[n.prev+maxLists].next = n.next
	nodes[n.next+maxLists].prev = n.prev
}

// pages returns a list from front to back.
func (l *lists[Data]) pages(head page) []page {
	var all []page
	for p := l.front(head); p != head; p = l.at(p).next {
		all = append(all, p)
	}
	return all
}
