package policy

import (
	"math/bits"
	"slices"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/bitset"
	"github.com/pagelab-project/pagelab/paging/memory"
)

// MissCounter counts from the end of the trace, where a next use is a last use.
// The fewest misses are the same in both directions, and all runs share the next uses.
func (*ff) MissCounter(t *paging.Trace, k int) func(from, to int) int {
	next := t.NextUses()
	c := newHindsight(k-1, len(next))
	return func(from, to int) (misses int) {
		var lasts [countBatch]uint32
		for ; from < to; from += countBatch {
			batch := lasts[:min(countBatch, to-from)]
			mirror(batch, next[:len(next)-from], int32(len(next)))
			misses += c.count(batch, uint32(from))
		}
		return misses
	}
}

// mirror fills lasts from the end of next, with steps that count from the end of the trace.
func mirror(lasts []uint32, next []int32, requests int32) {
	for i := range lasts {
		lasts[i] = uint32(requests - next[len(next)-1-i])
	}
}

func (*ff) StreamCounter(k int) func(requests []page, pages int) int {
	c := &ffStream{hindsight: hindsight{unused: k - 1}}
	return c.serve
}

// hindsight counts FF's misses without the future (Belady, 1966). A request hits
// if its page can have been kept since its last request. One frame serves the
// current request, and the other k−1 keep pages. So this is interval scheduling
// on k−1 machines, and the greedy rule is optimal: give each interval, as it
// ends, the frame that became free last before it began.
type hindsight struct {
	// free has a bit for each used frame, at the last step in which it kept a page.
	// The steps of a word run from its highest bit to its lowest.
	free      []uint64
	maybeFree bitset.Layered // the words that have not been found empty
	unused    int            // frames that have kept no page yet
	tooEarly  uint32         // no frame was free at this step, or will ever be
}

func newHindsight(unused, steps int) hindsight {
	words := steps/64 + 1
	return hindsight{free: memory.Large[uint64](words), maybeFree: bitset.New(words), unused: unused}
}

// count takes the last uses of the requests that follow a step.
func (h *hindsight) count(lasts []uint32, step uint32) (misses int) {
	for len(lasts) > 0 {
		n := min(len(lasts), int(64-step%64))
		misses += n - h.hitsInWord(lasts[:n], step)
		lasts = lasts[n:]
		step += uint32(n)
	}
	return misses
}

// hitsInWord is for requests whose frames, if they get any, become free within one word.
// It frees those frames first, since no earlier request can take them.
func (h *hindsight) hitsInWord(lasts []uint32, step uint32) (hits int) {
	var hopeful uint64 // bit i is for lasts[i]
	for i := len(lasts) - 1; i >= 0; i-- {
		hopeful = 2*hopeful + (uint64(h.tooEarly)-uint64(lasts[i]))>>63
	}
	hits = bits.OnesCount64(hopeful)
	free := h.free
	free[step/64] |= bits.Reverse64(hopeful) >> (step % 64)
	h.maybeFree.Add(int(step / 64))
	for ; hopeful != 0; hopeful &= hopeful - 1 {
		i := uint32(bits.TrailingZeros64(hopeful))
		last := lasts[i]
		if word, from := free[last/64], stepBit(last); word >= from {
			free[last/64] = word & (word - from) // the borrow clears the nearest bit
		} else if !h.takeFromEarlierWord(last) {
			free[step/64] &^= stepBit(step + i)
			hits--
		}
	}
	return hits
}

func stepBit(step uint32) uint64 { return 1 << (^step % 64) }

// takeFromEarlierWord takes a frame for a page whose last use has none in its own word.
func (h *hindsight) takeFromEarlierWord(last uint32) (found bool) {
	for at := h.maybeFree.AtMost(int(last/64) - 1); at >= 0; at = h.maybeFree.AtMost(at) {
		word := h.free[at]
		h.free[at] = word & (word - 1)
		if h.free[at] == 0 {
			h.maybeFree.Remove(at)
		}
		if word != 0 {
			return true
		}
	}
	if h.unused == 0 {
		h.tooEarly = max(h.tooEarly, last)
		return false
	}
	h.unused--
	return true
}

// ffStream is hindsight for a trace of unknown length.
type ffStream struct {
	hindsight
	lastUses
	latest page
}

func (c *ffStream) serve(requests []page, pages int) (misses int) {
	c.grow(pages)
	if int(c.step)+len(requests) >= 64*len(c.free) {
		c.restart(len(requests))
	}
	for batch := range slices.Chunk(requests, countBatch) {
		step := c.step
		misses += c.count(c.next(batch), step)
		c.latest = batch[len(batch)-1]
	}
	return misses
}

// restart gives the used frames the first steps, and makes room for more.
func (c *ffStream) restart(more int) {
	for i, word := range c.free {
		c.free[i] = bits.Reverse64(word)
	}
	started := c.step > 0
	frames := c.renumber(c.free)
	c.hindsight = newHindsight(c.unused, c.stepsFor(more))
	for step := uint32(longAgo + 1); step <= longAgo+frames; step++ {
		c.free[step/64] |= stepBit(step)
		c.maybeFree.Add(int(step / 64))
	}
	if started { // the latest page needs no frame if it is requested again at once
		c.step = longAgo + frames + 1
		c.byPage[c.latest] = c.step
	}
}
