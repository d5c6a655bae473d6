package tracefile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/pagelab-project/pagelab/paging"
)

const (
	partSize = 1 << 16 // requests
	// mostAtOnce bounds the requests that a file or one record may announce, so that a misread count is refused.
	mostAtOnce = 1 << 44
)

// Scanned is what remains of a trace that was read in parts.
type Scanned struct {
	// Trace is the whole trace if it was kept. Otherwise it has only the Source and the first requests.
	Trace           *paging.Trace
	Kept            bool
	Requests, Pages int
}

// Scan reads a trace and gives it to serve part by part, so that memory grows
// only with the distinct pages. serve runs while the next part is read, and must
// not keep a part's slices. With keep set, a trace that fits in memory is
// returned whole, and serve is not called.
func (f File) Scan(ctx context.Context, o Options, keep bool, serve func(paging.Part) error) (*Scanned, error) {
	if f.isRecorded() {
		t, err := loadRecorded(ctx, f.Path, o)
		if err != nil {
			return nil, err
		}
		return &Scanned{t, true, t.Len(), t.Distinct()}, nil
	}
	return withLoader(ctx, f, o, func(l *loader, r io.Reader) (*Scanned, error) {
		s := &splitter{builder: l.newBuilder(), loader: l, keep: keep, serving: conveyor[paging.Part]{work: serve}}
		err := l.readInto(ctx, r, s)
		if err == nil && !s.keep {
			err = s.handOver()
		}
		// A mistake of the run has no position in the file.
		if served := s.serving.wait(); served != nil {
			return nil, served
		}
		if err != nil {
			return nil, err
		}
		return s.result()
	})
}

// A splitter is the sink that hands a trace over in parts. Its builder holds the requests since the last part.
type splitter struct {
	*builder
	loader  *loader
	keep    bool
	serving conveyor[paging.Part]

	handedOver int
	opening    []paging.Page

	latestSizes  []int64 // by page
	guessedSizes int
	bytes, costs int64
}

func (s *splitter) begin(kept detailSet, estimate uint64) {
	if !s.keep {
		estimate = partSize + batchSize
	}
	s.builder.begin(kept, estimate)
}

func checkAnnounced(requests uint64) error {
	if requests > mostAtOnce {
		return fmt.Errorf("it stands for %d requests, which is over the limit of %d: check the --format",
			requests, uint64(mostAtOnce))
	}
	return nil
}

func (s *splitter) checkRoom(requests, pages uint64) error {
	if err := checkAnnounced(requests); err != nil {
		return err
	}
	if s.keep && s.builder.checkRoom(requests, pages) != nil {
		s.keep = false
	}
	pages += uint64(s.pages())
	if pages > paging.MaxRequests || pages*bytesPerPage+2*uint64(len(s.names.text)) > s.budget {
		return fmt.Errorf("its %d distinct pages need more than the %d MB of memory available: "+
			"estimate the answer with --sample auto", pages, s.budget/1e6)
	}
	return nil
}

func (s *splitter) add(requests *batch) error {
	if err := s.store(requests); err != nil {
		return err
	}
	if err := s.checkRoom(0, 0); err != nil || s.keep || s.count < partSize {
		return err
	}
	// A missing size is taken from a later request, which needs the whole trace if it fits.
	if s.handedOver == 0 && slices.Contains(s.details.Sizes, 0) && s.builder.checkRoom(partSize, partSize) == nil {
		s.keep = true
		return nil
	}
	if err := s.handOver(); err != nil {
		return err
	}
	return s.tick()
}

// handOver starts serving the requests that are held.
func (s *splitter) handOver() error {
	if s.count == 0 {
		return nil
	}
	s.gather()
	part := paging.Part{Requests: s.block, Pages: s.pages(), Details: s.details}
	s.fillSizes(part)
	err := errors.Join(addUp(&s.bytes, part.Details.Sizes, "sizes"), addUp(&s.costs, part.Details.Costs, "costs"))
	if err != nil {
		return err
	}
	if s.handedOver == 0 {
		const enoughToShow = 16
		s.opening = slices.Clone(part.Requests[:min(len(part.Requests), enoughToShow)])
	}
	s.handedOver += len(part.Requests)
	served, err := s.serving.send(part)
	if len(served.Requests) > partSize+batchSize {
		served = paging.Part{} // what was kept until memory ran out
	}
	s.reuse(served)
	return err
}

// reuse empties the builder, which goes on in the slices of a part that has been served.
func (s *splitter) reuse(old paging.Part) {
	s.count = 0
	s.block = slices.Grow(old.Requests[:0], partSize+batchSize)
	d := old.Details
	s.details = paging.Details{
		Sizes: d.Sizes[:0], Times: d.Times[:0], TTLs: d.TTLs[:0], Writes: d.Writes[:0],
		Costs: d.Costs[:0], Predictions: d.Predictions[:0], Deletes: d.Deletes[:0],
	}
}

// fillSizes is fillUnknownSizes for a trace of which only this part can be looked ahead in.
func (s *splitter) fillSizes(part paging.Part) {
	sizes := part.Details.Sizes
	if len(sizes) == 0 || s.loader.knowsEverySize {
		return
	}
	s.latestSizes = append(s.latestSizes, make([]int64, part.Pages-len(s.latestSizes))...)
	var upcoming map[paging.Page]int64
	for i, page := range part.Requests {
		if sizes[i] == 0 && s.latestSizes[page] == 0 {
			if upcoming == nil {
				upcoming = firstKnownSizes(part)
			}
			s.latestSizes[page] = upcoming[page]
		}
		if sizes[i] != 0 {
			s.latestSizes[page] = sizes[i]
		} else if s.latestSizes[page] == 0 {
			s.guessedSizes++
		}
		sizes[i] = max(s.latestSizes[page], 1)
	}
}

func firstKnownSizes(part paging.Part) map[paging.Page]int64 {
	first := map[paging.Page]int64{}
	for i, page := range slices.Backward(part.Requests) {
		if size := part.Details.Sizes[i]; size != 0 {
			first[page] = size
		}
	}
	return first
}

func addUp(total *int64, amounts []int64, what string) error {
	sum := *total
	for _, amount := range amounts {
		sum += amount
		if sum < 0 {
			return fmt.Errorf("the %s add up to more than 2^63: use a larger unit", what)
		}
	}
	*total = sum
	return nil
}

func (s *splitter) result() (*Scanned, error) {
	l := s.loader
	if s.keep {
		t, err := l.finish(s.builder)
		if err != nil {
			return nil, err
		}
		return &Scanned{t, true, t.Len(), t.Distinct()}, nil
	}
	if s.guessedSizes > 0 && s.handedOver > partSize {
		l.note("The trace was read in parts, so %d requests that had no size yet count as 1 byte.", s.guessedSizes)
	}
	pages := s.pages()
	t, err := paging.NewTrace(s.opening, int(slices.Max(s.opening))+1, s.namer(l.out.numberNamer(), len(s.opening)))
	if err != nil {
		return nil, err
	}
	l.noteOnePage(pages, t)
	t.Source = l.source
	return &Scanned{t, false, s.handedOver, pages}, nil
}
