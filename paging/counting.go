package paging

// A streamCounter is a built-in policy with a quicker way to count a plain run
// from an empty cache. The function is given successive requests.
type streamCounter interface {
	StreamCounter(k int) func(requests []Page, pages int) (misses int)
}

// useMissCounter makes a run only count, if its policy and its options allow that.
func (s *simulation) useMissCounter() {
	counter, counts := s.cache.policy.(streamCounter)
	if counts && !s.cache.algorithm.Custom && s.detailed == nil && len(s.start) == 0 {
		s.countMisses = counter.StreamCounter(s.k)
	}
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

// useByteCounter makes a run only count, if its policy and its options allow that.
func (s *simulation) useByteCounter() {
	counter, counts := s.cache.policy.(byteCounter)
	a, o, d := s.cache.algorithm, s.options, s.trace.details
	onlySizes := o.BySize && len(s.start) == 0 && !o.Expire && !o.Deletes && len(d.Costs) == 0
	if counts && onlySizes && !a.Custom && a.Admit == nil {
		s.countBytes = counter.ByteCounter(s.k)
	}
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
