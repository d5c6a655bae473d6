package paging

import (
	"context"

	"github.com/pagelab-project/pagelab/paging/progress"
)

// A missCounter is a built-in policy with a quicker way to count a plain run
// from an empty cache. The function is given successive ranges of the
// requests, and only the sum of what it returns has a meaning.
type missCounter interface {
	MissCounter(t *Trace, k int) func(from, to int) (misses int)
}

// A streamCounter is a missCounter that needs no stored trace. The function is given successive requests.
type streamCounter interface {
	StreamCounter(k int) func(requests []Page, pages int) (misses int)
}

// missCounter returns the quicker way to count this run, or nil if there is none.
func (s *simulation) missCounter() func(from, to int) (misses int) {
	if s.cache.algorithm.Custom || s.detailed != nil || len(s.start) > 0 || s.options.Warmup > 0 {
		return nil
	}
	switch counter := s.cache.policy.(type) {
	case missCounter:
		return counter.MissCounter(s.trace, s.k)
	case streamCounter:
		count := counter.StreamCounter(s.k)
		return func(from, to int) int { return count(s.trace.requests[from:to], s.trace.pages) }
	}
	return nil
}

// count sets the counts of a whole run, and leaves the cache as it was.
func (s *simulation) count(ctx context.Context, misses func(from, to int) int) error {
	c := s.cache
	total := s.trace.Len()
	for from := 0; from < total; from += longBatch {
		to := min(from+longBatch, total)
		c.misses += misses(from, to)
		if err := progress.Tick(ctx, c.algorithm.Name, int64(to), int64(total)); err != nil {
			return err
		}
	}
	c.evictions = max(0, c.misses-c.free)
	return nil
}

// byteCounts is what a quick loop found on some requests to a cache of bytes.
type byteCounts = struct{ Bytes, MissedBytes, Evictions, First, Evicted, Refused int }

// A byteCounter is a built-in policy with a quicker way to count a cache of bytes
// in which nothing expires. The function is given successive requests.
type byteCounter interface {
	ByteCounter(capacity int) func(requests []Page, sizes []int64, pages int) byteCounts
}

// useByteCounter makes a run only count, if its policy and its options allow that.
func (s *simulation) useByteCounter() {
	counter, counts := s.cache.policy.(byteCounter)
	a, o, d := s.cache.algorithm, s.options, s.trace.details
	onlySizes := o.BySize && len(s.start) == 0 && !o.Expire && !o.Deletes && len(d.Costs) == 0
	if counts && onlySizes && !a.Custom && a.Admit == nil {
		s.countBytes = counter.ByteCounter(s.k)
	}
}

func (s *simulation) serveByCounting(requests []Page) {
	c := s.detailed
	n := s.countBytes(requests, c.details.Sizes[c.served-c.before:][:len(requests)], s.pages)
	misses := n.First + n.Evicted + n.Refused
	c.served += len(requests)
	c.misses += misses
	c.evictions += n.Evictions
	c.totals.cost += misses
	c.totals.bytes += n.Bytes
	c.totals.missedBytes += n.MissedBytes
	c.totals.missesBy[neverLoaded] += n.First
	c.totals.missesBy[evicted] += n.Evicted
	c.totals.missesBy[refused] += n.Refused
}
