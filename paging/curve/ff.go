package curve

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/bitset"
	"github.com/pagelab-project/pagelab/paging/internal/budget"
	"github.com/pagelab-project/pagelab/paging/memory"
	"github.com/pagelab-project/pagelab/paging/progress"
)

// FF at many sizes, by divide and conquer.
//
// A span is the time between two successive requests for a page. A policy that
// keeps the page through a span gets a hit, and at any request it can be keeping
// at most k−1 other pages. FF is a stack algorithm: what it keeps with k frames
// it keeps with more. So one run at a middle size splits the spans in two. Those
// dropped are dropped at all smaller sizes, and can be forgotten there. Those
// kept are kept at all larger sizes, where they are only a fixed load on the
// frames. Each half goes on with its own spans, so s sizes cost O(m log s).

// event is the start or end of a span. Spans are numbered in the order of their ends.
type event struct {
	span uint32 // twice the span's number, plus 1 for its start
	load int32  // the most frames that fixed spans hold at a request before the next event
}

// noRequest is the load where no request comes before the next event.
const noRequest = math.MinInt32

type ffSolver struct {
	ctx    context.Context
	sizes  []int
	gained []int32 // gained[i] counts the spans that are first kept at sizes[i]
	spans  int64
	solved atomic.Int64
	// spare holds a slice of scratch memory for each core that is idle.
	spare   chan []event
	workers sync.WaitGroup
}

func checkRoomForFF(t *paging.Trace) error {
	const bytesPerRequest = 24
	need := uint64(t.Len()) * bytesPerRequest
	if spare := budget.Bytes(); need > spare {
		return fmt.Errorf("FF's curve of %d requests needs %d MB, and there are %d MB to spare: "+
			"give the sizes that you want, or use a part of the trace", t.Len(), need/1e6, spare/1e6)
	}
	return nil
}

// ffMisses returns FF's misses from an empty cache at each of the ascending sizes.
func ffMisses(ctx context.Context, t *paging.Trace, sizes []int) ([]int32, error) {
	if err := checkRoomForFF(t); err != nil {
		return nil, err
	}
	events, err := spanEvents(ctx, t)
	if err != nil {
		return nil, err
	}
	s := &ffSolver{ctx: ctx, sizes: sizes, gained: make([]int32, len(sizes)+1), spans: int64(len(events) / 2)}
	s.spare = make(chan []event, runtime.GOMAXPROCS(0))
	for range cap(s.spare) - 1 {
		s.spare <- nil
	}
	s.spare <- s.solve(events, 0, len(sizes), nil)
	s.workers.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	misses := make([]int32, len(sizes))
	left := int32(t.Distinct()) + int32(s.spans)
	for i := range misses {
		left -= s.gained[i]
		misses[i] = left
	}
	return misses, nil
}

// spanEvents leaves out immediate repeats, which hit at every size.
func spanEvents(ctx context.Context, t *paging.Trace) ([]event, error) {
	requests := t.Requests()
	spans := 1 - t.Distinct()
	for i := 1; i < len(requests); i++ {
		if requests[i] != requests[i-1] {
			spans++
		}
	}
	// A span's number is known at its end, so the trace is read backwards.
	const unmet = math.MaxUint32
	ending := slices.Repeat([]uint32{unmet}, t.Pages())
	first := make([]int32, t.Pages())
	for i, p := range slices.Backward(requests) {
		first[p] = int32(i)
	}
	events := memory.Large[event](2 * spans)
	at := len(events)
	load := int32(noRequest)
	for i, p := range slices.Backward(requests) {
		if i%batch == 0 {
			if err := progress.Tick(ctx, "ff curve", 0, 0); err != nil {
				return nil, err
			}
		}
		if i > 0 && requests[i-1] == p {
			continue
		}
		if ending[p] != unmet {
			at--
			events[at] = event{ending[p] + 1, load}
		}
		load = 0
		if int(first[p]) != i {
			spans--
			at--
			ending[p] = 2 * uint32(spans)
			events[at] = event{ending[p], 0}
			load = noRequest
		}
	}
	return events, nil
}

// solve counts the spans of events, each of which is first kept at one of
// sizes[low..high]; an index past the last size means at none. It returns scratch, grown.
func (s *ffSolver) solve(events []event, low, high int, scratch []event) []event {
	if low == high || len(events) == 0 {
		s.gained[low] = int32(len(events) / 2)
		s.solved.Add(int64(len(events) / 2))
		return scratch
	}
	middle := s.middle(low, high)
	kept := s.keep(events, s.sizes[middle])
	smaller, larger, scratch := s.split(events, kept, scratch)
	if s.ctx.Err() != nil {
		return scratch
	}
	if len(larger) < batch {
		scratch = s.solve(larger, middle+1, high, scratch)
	} else {
		select {
		case idle := <-s.spare:
			s.workers.Go(func() { s.spare <- s.solve(larger, middle+1, high, idle) })
		default:
			scratch = s.solve(larger, middle+1, high, scratch)
		}
	}
	return s.solve(smaller, low, middle, scratch)
}

// middle picks the index in low..high-1 nearest the geometric mean, since real
// traces gain about as many hits from each doubling of the cache.
func (s *ffSolver) middle(low, high int) int {
	if len(s.sizes) <= 64 {
		return (low + high - 1) / 2
	}
	return int(math.Sqrt(float64(low+1)*float64(high))) - 1
}

// keep runs FF with k frames, and returns the spans that it keeps as a bit set.
func (s *ffSolver) keep(events []event, k int) []uint64 {
	// Spans that have ended stay in the set: they are never the largest.
	kept := bitset.New(len(events) / 2)
	open := 0
	for part := range slices.Chunk(events, batch) {
		for _, e := range part {
			span := int(e.span >> 1)
			if e.span&1 == 1 {
				kept.Add(span)
				open++
			} else {
				open -= int(kept[0][span>>6] >> (span & 63) & 1)
			}
			for ; open+int(e.load) >= k; open-- {
				kept.TakeLargest()
			}
		}
		if len(part) == batch && progress.Tick(s.ctx, "ff curve", s.solved.Load(), s.spans) != nil {
			break
		}
	}
	return kept[0]
}

// split reorders events into those of the kept spans and those of the dropped
// ones, numbering each set afresh, and adds the kept spans to the dropped ones' load.
func (s *ffSolver) split(events []event, kept []uint64, scratch []event) (ofKept, ofDropped, grown []event) {
	keptBefore := make([]uint32, len(kept))
	keptCount := 0
	for i, word := range kept {
		keptBefore[i] = uint32(keptCount)
		keptCount += bits.OnesCount64(word)
	}
	// The longer side is packed in place, and the shorter goes by way of scratch.
	short := min(2*keptCount, len(events)-2*keptCount)
	scratch = slices.Grow(scratch[:0], short)[:short]
	keptInPlace := short != 2*keptCount
	sides := [2][]event{events, scratch} // by the kept bit, which no branch could predict
	if keptInPlace {
		sides = [2][]event{scratch, events}
	}
	var (
		filled [2]int
		open   int32
	)
	loads := [2]*int32{new(int32), new(int32)} // of each side's latest event
	for from := 0; from < len(events); from += batch {
		for _, e := range events[from:min(from+batch, len(events))] {
			span := e.span >> 1
			start := e.span & 1
			word := kept[span>>6]
			side := word >> (span & 63) & 1
			rank := keptBefore[span>>6] + uint32(bits.OnesCount64(word&(1<<(span&63)-1)))
			if side == 0 {
				rank = span - rank
			}
			open += int32(side) * (2*int32(start) - 1)
			moved := &sides[side][filled[side]]
			filled[side]++
			*moved = event{rank<<1 | start, noRequest}
			loads[side] = &moved.load
			*loads[0] = max(*loads[0], e.load+open)
			*loads[1] = max(*loads[1], e.load)
		}
		if s.ctx.Err() != nil {
			return nil, nil, scratch
		}
	}
	ofDropped = sides[0][:filled[0]]
	ofKept = sides[1][:filled[1]]
	tail := events[len(events)-short:]
	copy(tail, scratch)
	if keptInPlace {
		return ofKept, tail, scratch
	}
	return tail, ofDropped, scratch
}
