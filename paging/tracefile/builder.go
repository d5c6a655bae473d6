package tracefile

import (
	"runtime/debug"
	"slices"
	"time"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/budget"
	"github.com/pagelab-project/pagelab/paging/memory"
)

// A builder is the sink that keeps the whole trace in memory.
type builder struct {
	count  uint64 // requests stored
	budget uint64 // bytes of memory
	tick   func() error

	numbers numberTable
	names   nameTable

	// Requests are kept in blocks, since a slice that grows by copying
	// leaves several times its size behind.
	full  [][]paging.Page
	block []paging.Page

	kept    detailSet
	details paging.Details
}

func (l *loader) newBuilder() *builder {
	return &builder{budget: budget.Bytes(), tick: func() error { return l.in.tick() }}
}

// begin reserves room. If the requests fit in it, they are never copied.
func (b *builder) begin(kept detailSet, estimate uint64) {
	b.kept = kept
	room := int(min(estimate, paging.MaxRequests, b.budget/b.bytesPerRequest()))
	b.block = memory.Large[paging.Page](room)[:0]
	if kept.has(sizeDetail) {
		b.details.Sizes = memory.Large[int64](room)[:0]
	}
	if kept.has(timeDetail) {
		b.details.Times = memory.Large[time.Duration](room)[:0]
	}
}

// bytesPerRequest counts each detail twice, since its array is copied as it grows.
func (b *builder) bytesPerRequest() uint64 { return bytesPerRequest + 2*b.kept.bytes() }

func (b *builder) checkRoom(requests, pages uint64) error {
	if requests > paging.MaxRequests || b.count+requests > paging.MaxRequests {
		return errTooManyRequests
	}
	requests += b.count
	pages += uint64(b.pages())
	// The names and the deletes count twice for the same reason.
	growing := uint64(len(b.names.text) + bytesPerDelete*len(b.details.Deletes))
	if requests*b.bytesPerRequest()+pages*bytesPerPage+2*growing > b.budget {
		return memoryLimitError(requests, b.budget, b.kept)
	}
	return nil
}

func (b *builder) add(requests *batch) error {
	if err := b.store(requests); err != nil {
		return err
	}
	return b.checkRoom(0, 0)
}

func (b *builder) pages() int { return b.numbers.count + b.names.count() }

// store is add with no limit on memory.
func (b *builder) store(requests *batch) error {
	pages := b.extend(requests.len())
	if len(requests.numbers) > 0 {
		b.numbers.lookUp(requests.numbers, pages)
	}
	if len(requests.names) > 0 {
		b.names.lookUp(requests.names, pages)
	}
	b.details.Sizes = append(b.details.Sizes, requests.sizes...)
	b.addDetails(requests.details)
	const requestsPerTick = 1 << 18
	if b.count%requestsPerTick < uint64(len(pages)) {
		return b.tick()
	}
	return nil
}

func (b *builder) addDetails(added []details) {
	all := &b.details
	for _, d := range added {
		if b.kept.has(timeDetail) {
			all.Times = append(all.Times, d.time)
		}
		if b.kept.has(ttlDetail) {
			all.TTLs = append(all.TTLs, d.ttl)
		}
		if b.kept.has(operationDetail) {
			all.Writes = append(all.Writes, d.operation == opWrite)
		}
		if b.kept.has(costDetail) {
			all.Costs = append(all.Costs, d.cost)
		}
		if b.kept.has(predictionDetail) {
			all.Predictions = append(all.Predictions, d.prediction)
		}
	}
}

// remove drops the delete of a page that has not been requested, since no cache can hold it.
func (b *builder) remove(id pageID) {
	page := b.numbers.find(id.number)
	if id.name != nil {
		page = b.names.find(id.name)
	}
	if page != paging.NoPage {
		b.details.Deletes = append(b.details.Deletes, paging.Delete{After: int(b.count), Page: page})
	}
}

// extend returns the places of n more requests.
func (b *builder) extend(n int) []paging.Page {
	if len(b.block)+n > cap(b.block) {
		if len(b.block) > 0 {
			b.full = append(b.full, b.block)
		}
		b.block = make([]paging.Page, 0, min(max(b.count, batchSize), 1<<20))
	}
	b.count += uint64(n)
	b.block = b.block[:len(b.block)+n]
	return b.block[len(b.block)-n:]
}

// trace returns what was built. Pages that are numbers get their names from nameOf.
func (b *builder) trace(nameOf func(uint64) string) (*paging.Trace, error) {
	pages := b.pages()
	name := b.namer(nameOf, pages)
	b.numbers, b.names = numberTable{}, nameTable{}
	b.gather()
	t, err := paging.NewTrace(b.block, pages, name)
	if err != nil || b.kept == 0 {
		return t, err
	}
	fillUnknownSizes(t, b.details.Sizes)
	return t.WithDetails(b.details)
}

// namer returns the function that names the first so many pages.
func (b *builder) namer(nameOf func(uint64) string, pages int) func(paging.Page) string {
	if b.names.count() > 0 {
		return b.names.namer()
	}
	numbers := b.numbers.keys(pages)
	return func(p paging.Page) string { return nameOf(numbers[p]) }
}

// gather puts all the requests in one block.
func (b *builder) gather() {
	if len(b.full) > 0 {
		b.release()
		b.block = slices.Concat(append(b.full, b.block)...)
		b.full = nil
		b.release()
	}
}

// fillUnknownSizes replaces each size of 0 by the object's latest size, or else by its first, or else by 1.
func fillUnknownSizes(t *paging.Trace, sizes []int64) {
	if !slices.Contains(sizes, 0) {
		return
	}
	known := make([]int64, t.Pages())
	for i, page := range slices.Backward(t.Requests()) {
		if sizes[i] != 0 {
			known[page] = sizes[i]
		}
	}
	for i, page := range t.Requests() {
		if sizes[i] == 0 {
			sizes[i] = max(known[page], 1)
		}
		known[page] = sizes[i]
	}
}

// release gives a long trace's garbage back to the system. It lies in pieces
// that are too small for the arrays that come next.
func (b *builder) release() {
	if b.count > longTrace {
		debug.FreeOSMemory()
	}
}
