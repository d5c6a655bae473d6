package policy

import (
	"math/bits"
	"slices"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/ability"
)

// countingLRU has the methods that mru, which embeds lru, must not inherit.
type countingLRU struct{ *lru }

func (countingLRU) StackOrder() ability.Order { return ability.Recency }

func (c countingLRU) MissCounter(t *paging.Trace, k int) func(from, to int) int {
	count := c.StreamCounter(k)
	return func(from, to int) int { return count(t.Requests()[from:to], t.Pages()) }
}

func (countingLRU) StreamCounter(k int) func(requests []page, pages int) int {
	c := &lruCounter{excess: -k}
	return c.count
}

// recency knows an LRU cache by one step, oldest: it holds the pages that have
// been requested since. To evict is to move oldest past the first step whose
// page has not been requested again.
type recency struct {
	lastUses
	reused []uint64 // a bit for each step whose page was requested again
	oldest uint32
}

func (r *recency) hasSteps(more int) bool { return int(r.step)+more+2*countBatch < 64*len(r.reused) }

func (r *recency) markReused(step uint32) { r.reused[step/64] |= 1 << (step % 64) }

// restart gives the cached pages the first steps, and makes room for more.
func (r *recency) restart(more int) {
	cached := r.reused
	for i := range cached {
		evicted := max(int(r.oldest)-64*i, 0)
		cached[i] = ^cached[i] >> evicted << evicted
	}
	r.step = longAgo + r.renumber(cached)
	r.oldest = longAgo + 1
	r.reused = make([]uint64, (r.stepsFor(more)+2*countBatch)/64+1)
}

// after returns the step that follows the first n, from oldest on, whose pages were not requested again.
func (r *recency) after(n int) uint32 {
	at := r.oldest / 64
	word := ^r.reused[at] >> (r.oldest % 64) << (r.oldest % 64)
	for bits.OnesCount64(word) < n {
		n -= bits.OnesCount64(word)
		at++
		word = ^r.reused[at]
	}
	for range n - 1 {
		word &= word - 1
	}
	return 64*at + uint32(bits.TrailingZeros64(word)) + 1
}

// lruCounter puts its evictions off. That matters only to a request for one of
// the next victims, so all other requests need no branch.
type lruCounter struct {
	recency
	excess int // the pages since oldest, less k
}

func (c *lruCounter) count(requests []page, pages int) (misses int) {
	c.grow(pages)
	if !c.hasSteps(len(requests)) {
		c.restart(len(requests))
	}
	for batch := range slices.Chunk(requests, countBatch) {
		// Each request takes at most one page off the old end, so no later step than this is in doubt.
		safe := c.after(len(batch))
		for lasts := c.next(batch); len(lasts) > 0; {
			served, missed := c.serveUntilInDoubt(lasts, safe)
			lasts = lasts[served:]
			misses += missed
			c.excess += missed
			if c.excess > 0 {
				c.oldest = c.after(c.excess)
				c.excess = 0
			}
		}
	}
	return misses
}

// serveUntilInDoubt stops before a request whose page an earlier miss among these may have evicted.
func (c *lruCounter) serveUntilInDoubt(lasts []uint32, safe uint32) (served, misses int) {
	reused, oldest := c.reused, c.oldest
	for i, last := range lasts {
		if last-oldest < safe-oldest && misses > 0 { // a step before oldest wraps round
			return i, misses
		}
		reused[last/64] |= 1 << (last % 64)
		misses += bit(last < oldest)
	}
	return len(lasts), misses
}
