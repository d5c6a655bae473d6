package policy

import "github.com/pagelab-project/pagelab/paging"

// LRU evicts the least recently used page. It is k-competitive (Sleator and
// Tarjan, 1985, https://doi.org/10.1145/2786.2793), and takes O(1) a request.
//
// This file is the model to copy for a new policy. One thing need not be copied:
// a plain run from an empty cache never calls the methods below. It only counts
// the misses, with the quicker loop in count_lru.go. The stepper and other runs do call them.
func LRU() paging.Algorithm {
	return paging.Algorithm{Name: "lru", New: func(s paging.Setup) paging.Policy {
		return countingLRU{newLRU(s)}
	}}
}

type lru struct {
	name   pageNames
	recent lists[noData] // most recent first
}

func newLRU(s paging.Setup) *lru { return &lru{s.Name, newLists[noData](s.Pages)} }

func (c *lru) Hit(p page) {
	c.recent.unlink(p)
	c.recent.insertAfter(head, p)
}

func (c *lru) Evict(page) page {
	victim := c.recent.back(head)
	c.recent.unlink(victim)
	return victim
}

func (c *lru) Insert(p page) { c.recent.insertAfter(head, p) }

func (c *lru) Remove(p page) { c.recent.unlink(p) }

func (c *lru) Grow(pages int) { c.recent.Grow(pages) }

// Prefetch is optional. It only makes a long run quicker.
func (c *lru) Prefetch(requests []page) { c.recent.Prefetch(requests) }

func (c *lru) Why(page) string { return "it is the least recently used" }

func (c *lru) State() []paging.Fact {
	return []paging.Fact{c.name.fact("Most recent first", c.recent.pages(head))}
}

func (*lru) FiniteState() {}
