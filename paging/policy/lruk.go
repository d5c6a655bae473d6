package policy

import (
	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/container"
)

// LRUK is LRU-K with K = 2: it evicts the page whose last request but one is
// oldest. Pages that have been requested only once go first, least recent first.
// A page's requests are remembered after it has left, and each of them counts:
// the paper's two periods, for retained information and for correlated requests,
// are endless and 0. It takes O(log n) a request, for n cached objects.
//
// O'Neil, O'Neil and Weikum, 1993: https://doi.org/10.1145/170035.170081
func LRUK() paging.Algorithm {
	return paging.Algorithm{Name: "lruk", New: func(s paging.Setup) paging.Policy {
		c := &lruK{name: s.Name}
		c.Grow(s.Pages)
		return c
	}}
}

type lruK struct {
	name       pageNames
	lastButOne container.Heap[page, int] // 0 for a page with one request
	last       []int                     // by page; 0 for a page with none
	now        int
}

func (c *lruK) Hit(p page) {
	c.now++
	c.lastButOne.Set(p, c.last[p])
	c.last[p] = c.now
}

func (c *lruK) Evict(page) page { return c.lastButOne.Pop() }

func (c *lruK) Insert(p page) { c.Hit(p) }

func (c *lruK) Remove(p page) { c.lastButOne.Remove(p) }

func (c *lruK) Grow(pages int) {
	c.lastButOne.Grow(pages)
	c.last = container.Grown(c.last, pages)
}

func (*lruK) BytesPerPage() int { return 33 }

func (c *lruK) Why(victim page) string {
	if c.lastButOne.Key(victim) == 0 {
		return "it is the oldest of the pages that have been requested only once"
	}
	return "its last request but one is the oldest"
}

func (c *lruK) State() []paging.Fact {
	var once, again []page
	for _, p := range c.lastButOne.Sorted() {
		if c.lastButOne.Key(p) == 0 {
			once = append(once, p)
		} else {
			again = append(again, p)
		}
	}
	return []paging.Fact{
		c.name.fact("Requested once, oldest first", once),
		c.name.fact("The rest, by last request but one", again),
	}
}
