package policy

// A call through the interface paging.Policy takes about as long as a hit itself. So a long
// run on a full cache lets these policies serve requests with direct calls, to the same methods.

// serveDirectly is small enough that the compiler copies it into each caller, with its two
// functions if they are literals. That is why every policy below spells them out.
func serveDirectly(requests []page, cached []bool, hit func(page), replace func(page) page) (misses int) {
	for _, p := range requests {
		if cached[p] {
			hit(p)
			continue
		}
		misses++
		cached[replace(p)] = false
		cached[p] = true
	}
	return misses
}

func (c *lfu) ServeFull(requests []page, cached []bool) (misses int) {
	return serveDirectly(requests, cached, func(p page) { c.Hit(p) }, func(p page) page {
		victim := c.Evict(p)
		c.Insert(p)
		return victim
	})
}

func (c *s3fifo) ServeFull(requests []page, cached []bool) (misses int) {
	return serveDirectly(requests, cached, func(p page) { c.Hit(p) }, func(p page) page {
		victim := c.Evict(p)
		c.Insert(p)
		return victim
	})
}
