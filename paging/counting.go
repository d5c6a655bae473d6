package paging

// A streamCounter is a built-in policy with a quicker way to count a plain run
// from an empty cache. The function is given successive requests. It is nil if k is too large.
type streamCounter interface {
	StreamCounter(k int) func(requests []Page, pages int) (misses int)
}

func (s *simulation) serveByCountingMisses(requests []Page) {
	c := s.cache
	misses := s.countMisses(requests, s.pages)
	filled := min(misses, c.free)
	c.free -= filled
	c.misses += misses
	c.evictions += misses - filled
	c.served += len(requests)
}

// byteCounts is what a quick loop found on some requests to a cache of bytes.
type byteCounts = struct{ Bytes, MissedBytes, Evictions, First, Evicted, Refused int }

// A byteCounter is a built-in policy with a quicker way to count a cache of bytes
// in which nothing expires. The function is given successive requests.
type byteCounter interface {
	ByteCounter(capacity int) func(requests []Page, sizes []int64, pages int) byteCounts
}

// useCounter makes a run only count, if its policy and its options allow that, and reports whether they do.
func (s *simulation) useCounter() bool {
	a, o := s.cache.algorithm, s.options
	if a.Custom || len(s.start) > 0 {
		return false
	}
	if counter, counts := s.cache.policy.(streamCounter); counts && s.detailed == nil {
		s.countMisses = counter.StreamCounter(s.k)
		return s.countMisses != nil
	}
	onlySizes := o.BySize && !o.Expire && !o.Deletes && len(s.trace.details.Costs) == 0 && a.Admit == nil
	if counter, counts := s.cache.policy.(byteCounter); counts && onlySizes {
		s.countBytes = counter.ByteCounter(s.k)
		return true
	}
	return false
}

func (s *simulation) serveByCountingBytes(requests []Page) {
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
