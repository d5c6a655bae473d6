package policy_test

import (
	"slices"
	"testing"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/testtrace"
	"github.com/pagelab-project/pagelab/paging/policy"
)

// lowest scans the cache for the page whose key comes first.
func lowest(v paging.View, key func(paging.Page) []int) paging.Page {
	return slices.MinFunc(v.Cache(), func(a, b paging.Page) int { return slices.Compare(key(a), key(b)) })
}

func byKey(key func(v paging.View, p paging.Page) []int) paging.Algorithm {
	return paging.Rule("naive", func(v paging.View) paging.Page {
		return lowest(v, func(p paging.Page) []int { return key(v, p) })
	})
}

// secondChance is Clock as a queue.
type secondChance struct {
	queue    []paging.Page
	bit      map[paging.Page]bool
	entering bool
}

func (c *secondChance) Hit(p paging.Page)    { c.bit[p] = true }
func (c *secondChance) Insert(p paging.Page) { c.queue, c.bit[p] = append(c.queue, p), c.entering }
func (c *secondChance) Remove(p paging.Page) {
	c.queue = slices.DeleteFunc(c.queue, func(q paging.Page) bool { return q == p })
}
func (c *secondChance) Evict(paging.Page) paging.Page {
	for {
		p := c.queue[0]
		c.queue = c.queue[1:]
		if !c.bit[p] {
			return p
		}
		c.queue, c.bit[p] = append(c.queue, p), false
	}
}

func naiveClock(entering bool) paging.Algorithm {
	return paging.Algorithm{New: func(paging.Setup) paging.Policy {
		return &secondChance{bit: map[paging.Page]bool{}, entering: entering}
	}}
}

var naiveFF = paging.OfflineRule("naive", func(v paging.OfflineView) paging.Page {
	return lowest(v, func(p paging.Page) []int { return []int{-v.NextUse(p), v.LastUse(p)} })
})

// checkSameVictims fails unless two algorithms evict the same pages on every random case.
func checkSameVictims(t *testing.T, fast, naive paging.Algorithm) {
	t.Helper()
	eachRandomCase(t, func(trace *paging.Trace, k int, o paging.Options) {
		got, want := history(t, run(t, fast, trace, k, o)).Victims(), history(t, run(t, naive, trace, k, o)).Victims()
		if got != want {
			t.Fatalf("%s, k=%d, %v, on %s:\n got %s\nwant %s", fast, k, o, trace, got, want)
		}
	})
}

var naiveClassics = map[string]paging.Algorithm{
	"ff":     naiveFF,
	"lru":    byKey(func(v paging.View, p paging.Page) []int { return []int{v.LastUse(p)} }),
	"mru":    byKey(func(v paging.View, p paging.Page) []int { return []int{-v.LastUse(p)} }),
	"fifo":   byKey(func(v paging.View, p paging.Page) []int { return []int{v.LoadTime(p)} }),
	"lifo":   byKey(func(v paging.View, p paging.Page) []int { return []int{-v.LoadTime(p)} }),
	"lfu":    byKey(func(v paging.View, p paging.Page) []int { return []int{v.Count(p), v.LastUse(p)} }),
	"random": paging.Rule("naive", func(v paging.View) paging.Page { return v.Cache()[v.Random(len(v.Cache()))] }),
	"clock":  naiveClock(false),
	"clock1": naiveClock(true),
}

func TestClassicPoliciesMatchNaiveOnes(t *testing.T) {
	for name, naive := range naiveClassics {
		checkSameVictims(t, named(t, name), naive)
	}
}

func TestFFMatchesNaiveAcrossBitsetLayers(t *testing.T) {
	trace := testtrace.Zipf(t, 270_000, 3000) // past 64³
	got, want := run(t, policy.FF(), trace, 6, paging.Options{}), run(t, naiveFF, trace, 6, paging.Options{})
	if got.Misses != want.Misses {
		t.Errorf("got %v, want %v", got, want)
	}
}

// fewestMisses tries every victim at every miss. A cache is a bit set.
func fewestMisses(requests []paging.Page, cache uint, free int) int {
	if len(requests) == 0 {
		return 0
	}
	page, rest := uint(1)<<requests[0], requests[1:]
	if cache&page != 0 {
		return fewestMisses(rest, cache, free)
	}
	if free > 0 {
		return 1 + fewestMisses(rest, cache|page, free-1)
	}
	best := len(requests)
	for others := cache; others != 0; others &= others - 1 {
		best = min(best, 1+fewestMisses(rest, cache&^(others&-others)|page, 0))
	}
	return best
}

// Every sequence of up to 9 requests, up to the names of its pages, at every k up to 4.
func TestFFEqualsBruteForceOnEverySmallInput(t *testing.T) {
	var extend func(requests []paging.Page, pages int)
	extend = func(requests []paging.Page, pages int) {
		trace := testtrace.New(t, requests, pages)
		for k := 1; k <= 4; k++ {
			got, want := run(t, policy.FF(), trace, k, paging.Options{}).Misses, fewestMisses(requests, 0, k)
			if got != want {
				t.Fatalf("k=%d on %s: FF misses %d times, the optimum %d", k, trace, got, want)
			}
		}
		for p := 0; p <= pages && len(requests) < 9; p++ {
			extend(append(slices.Clip(requests), paging.Page(p)), max(pages, p+1))
		}
	}
	extend([]paging.Page{0}, 1)
}
