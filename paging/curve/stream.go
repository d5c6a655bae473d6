package curve

import (
	"math"
	"slices"
	"sync"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/ability"
)

// Stream is a [paging.Stream] at several sizes, for a policy that can count them together, as FF can.
type Stream struct {
	sizes            []int
	groups           []*sizeGroup
	requests, pages  int
	waiting, serving []paging.Page
	workers          sync.WaitGroup
}

// requestsAtOnce is enough that the groups seldom wait for each other.
const requestsAtOnce = 1 << 19

type sizeGroup struct {
	sizes, misses []int
	count         func(requests []paging.Page, pages int) []int
}

// NewStream returns nil unless counting together is possible with these options, and quicker than a run for each size.
func NewStream(a paging.Algorithm, sizes []int, o paging.Options) *Stream {
	const fewestSizes = 5
	counter, counts := ability.Of[ability.SizesCounter](a, 1)
	if !counts || !o.Plain() || len(o.Start) > 0 || len(sizes) < fewestSizes {
		return nil
	}
	if slices.Min(sizes) < 1 || slices.Max(sizes) > math.MaxInt32 { // a run says what is wrong with it
		return nil
	}
	return newStream(counter, sizes)
}

// newStream deals the sizes into groups, so that each has small and large ones.
func newStream(counter ability.SizesCounter, sizes []int) *Stream {
	s := &Stream{sizes: sizes}
	ascending := slices.Compact(slices.Sorted(slices.Values(sizes)))
	groups := (len(ascending) + ability.SizesAtOnce - 1) / ability.SizesAtOnce
	for first := range groups {
		g := new(sizeGroup)
		for i := first; i < len(ascending); i += groups {
			g.sizes = append(g.sizes, ascending[i])
		}
		g.count = counter.CountAtSizes(g.sizes)
		s.groups = append(s.groups, g)
	}
	return s
}

// Serve takes a copy of the next part's requests. They are served in the background, once there are many.
func (s *Stream) Serve(part paging.Part) {
	s.requests += len(part.Requests)
	s.pages = part.Pages
	for requests := range slices.Chunk(part.Requests, batch) {
		if len(s.waiting)+len(requests) > requestsAtOnce {
			s.startServing()
		}
		s.waiting = append(s.waiting, requests...)
	}
}

func (s *Stream) startServing() {
	s.workers.Wait()
	requests, pages := s.waiting, s.pages
	s.waiting, s.serving = slices.Grow(s.serving[:0], len(requests)), requests
	for _, g := range s.groups {
		s.workers.Go(func() { g.misses = g.count(requests, pages) })
	}
}

// BytesPerPage is about the memory that the stream needs for each distinct page.
func (s *Stream) BytesPerPage() int { return 24 * len(s.groups) }

// Points returns the counts so far, in the order of the sizes. It is told how many distinct pages were requested.
func (s *Stream) Points(distinct int) []Point {
	s.startServing()
	s.workers.Wait()
	misses := map[int]int{}
	for _, g := range s.groups {
		for i, count := range g.misses {
			misses[g.sizes[i]] = count
		}
	}
	var points []Point
	for _, k := range s.sizes {
		points = append(points, fromEmpty(k, misses[k], distinct, s.requests))
	}
	return points
}
