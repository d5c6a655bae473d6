package tracefile

import (
	"errors"
	"math"
	"math/bits"
	"strconv"
)

const (
	batchSize      = 256      // requests
	batchNameBytes = 64 << 10 // a batch of long names ends early
)

// A sink receives the requests of a file, in order. No reader knows what becomes of them.
type sink interface {
	// begin comes before the first batch. The estimate of the requests is 0 if there is none.
	begin(kept detailSet, estimate uint64)
	// checkRoom fails if so many more requests, and so many new pages, cannot be taken.
	checkRoom(requests, pages uint64) error
	// add takes the next requests. The batch is reused afterwards.
	add(b *batch) error
	// remove takes a delete, which follows every request added so far.
	remove(id pageID)
}

// A pageID is a page as the file gives it: a name, or a number if name is nil.
// The ids of one file are all numbers or all names.
type pageID struct {
	number uint64
	name   []byte
}

// A batch holds up to batchSize consecutive requests.
type batch struct {
	numbers []uint64
	names   [][]byte  // in place of numbers
	sizes   []int64   // one for each request, if they are kept
	details []details // one for each request, if more than the sizes is kept
}

func (b *batch) len() int { return len(b.numbers) + len(b.names) }

// A stream lies between the readers and the sink. It splits byte ranges into
// pages, applies --skip and --limit, and gathers the requests into batches.
type stream struct {
	sink sink

	pageSize, unit uint64 // if pageSize is set, numbers are offsets in this unit
	hex            bool   // numbers are shown in hexadecimal
	volumes        volumeTable
	kept           detailSet
	current        details // of the requests that are added next

	skip, skipped uint64 // requests still to leave out, and those left out
	limit, sent   uint64 // requests wanted, and those that the sink has

	waiting  int // requests gathered
	due      int // they are sent when there are this many
	numbers  [batchSize]uint64
	sizes    [batchSize]int64
	names    [][]byte
	nameText []byte
	details  []details
	outgoing batch
}

// errLimitReached ends a reading that has as many requests as Options.Limit asks for.
var errLimitReached = errors.New("the limit of requests is reached")

var errPastLastByte = errors.New("the request reaches past the last 64-bit address: " +
	"check the columns and --offset-unit")

func newStream(to sink, skip, limit int) *stream {
	s := &stream{sink: to, skip: uint64(skip), limit: uint64(limit), due: 1}
	if limit == 0 {
		s.limit = math.MaxInt64
	}
	return s
}

// begin tells the sink that about so many requests will be read.
func (s *stream) begin(estimate uint64) { s.sink.begin(s.kept, s.wanted(estimate)) }

// wanted says how many of the next n requests would reach the sink.
func (s *stream) wanted(n uint64) uint64 { return min(n-min(n, s.skip), s.limit-s.sent) }

// seen counts the requests so far, with those that were skipped.
func (s *stream) seen() uint64 { return s.skipped + s.sent + uint64(s.waiting) }

// addPage adds a request for a page by its number.
func (s *stream) addPage(number uint64) error {
	s.numbers[s.waiting] = number
	s.keepDetails()
	return s.filled(1)
}

// keepDetails gives the next request the current details.
func (s *stream) keepDetails() {
	s.sizes[s.waiting] = s.current.size
	if s.kept&^sizeDetail != 0 {
		s.details = append(s.details, s.current)
	}
}

// room returns the places of the next requests, for a reader of fixed records
// that fills them itself and then calls filled. There is at least one.
func (s *stream) room() []uint64 { return s.numbers[s.waiting:s.due] }

// sizesRoom is room for those requests' sizes. It is the only detail that such a reader can give.
func (s *stream) sizesRoom() []int64 { return s.sizes[s.waiting:s.due] }

// filled adds the first n requests of the room.
func (s *stream) filled(n int) error {
	s.waiting += n
	if s.waiting < s.due {
		return nil
	}
	return s.flush()
}

// addName adds a request for a page by its name, which it copies.
func (s *stream) addName(name []byte) error {
	start := len(s.nameText)
	s.nameText = append(s.nameText, name...)
	s.names = append(s.names, s.nameText[start:])
	s.keepDetails()
	s.waiting++
	if s.waiting < s.due && len(s.nameText) < batchNameBytes {
		return nil
	}
	return s.flush()
}

// addNumber adds a request for a page, or for an offset if there is a page size.
func (s *stream) addNumber(number uint64) error {
	if s.pageSize != 0 {
		return s.addBytes(nil, number, 1)
	}
	return s.addPage(number)
}

func (s *stream) add(id pageID) error {
	if id.name != nil {
		return s.addName(id.name)
	}
	return s.addNumber(id.number)
}

// addBytes adds a request for each page that length bytes from offset touch.
// The length is at least 1. The volume is nil if the file has only one.
func (s *stream) addBytes(volume []byte, offset, length uint64) error {
	overflow, firstByte := bits.Mul64(offset, s.unit)
	lastByte, carry := bits.Add64(firstByte, length-1, 0)
	if overflow|carry != 0 {
		return errPastLastByte
	}
	first, last := firstByte/s.pageSize, lastByte/s.pageSize
	s.current.size = int64(s.pageSize)
	if volume == nil {
		return s.addRange(first, last-first+1)
	}
	for {
		end := min(last, first|segmentMask)
		number, err := s.volumes.number(volume, first)
		if err == nil {
			err = s.addRange(number, end-first+1)
		}
		if err != nil || end == last {
			return err
		}
		first = end + 1
	}
}

// addRange adds requests for n consecutive pages.
func (s *stream) addRange(first, n uint64) error {
	if n > batchSize {
		passed, err := s.prepareRun(n, true)
		if err != nil {
			return err
		}
		first, n = first+passed, n-passed
	}
	for i := range n {
		if err := s.addPage(first + i); err != nil {
			return err
		}
	}
	return nil
}

// addRepeated adds n requests for one page.
func (s *stream) addRepeated(id pageID, n uint64) error {
	if n > batchSize {
		passed, err := s.prepareRun(n, false)
		if err != nil {
			return err
		}
		n -= passed
	}
	for range n {
		if err := s.add(id); err != nil {
			return err
		}
	}
	return nil
}

// prepareRun comes before n requests from one record. It skips as many as it can in one
// step, and refuses at once a run that would not fit.
func (s *stream) prepareRun(n uint64, distinct bool) (passed uint64, err error) {
	if err := s.flush(); err != nil {
		return 0, err
	}
	requests, pages := s.wanted(n), uint64(0)
	if distinct {
		pages = requests
	}
	passed = min(n, s.skip)
	s.skip -= passed
	s.skipped += passed
	s.due = 1
	return passed, s.sink.checkRoom(requests, pages)
}

// remove passes on a delete.
func (s *stream) remove(id pageID) error {
	if err := s.flush(); err != nil {
		return err
	}
	s.sink.remove(id)
	return nil
}

// flush sends the waiting requests to the sink.
func (s *stream) flush() error {
	passed := min(uint64(s.waiting), s.skip)
	s.skip -= passed
	s.skipped += passed
	s.outgoing = batch{numbers: s.numbers[passed:s.waiting]}
	if len(s.names) > 0 {
		s.outgoing = batch{names: s.names[passed:]}
	}
	if s.kept.has(sizeDetail) {
		s.outgoing.sizes = s.sizes[passed:s.waiting]
	}
	if len(s.details) > 0 {
		s.outgoing.details = s.details[passed:]
	}
	s.sent += uint64(s.outgoing.len())
	err := s.sink.add(&s.outgoing)
	s.waiting, s.names, s.nameText, s.details = 0, s.names[:0], s.nameText[:0], s.details[:0]
	s.due = int(min(batchSize, s.skip+s.limit-s.sent))
	if err == nil && s.sent == s.limit {
		return errLimitReached
	}
	return err
}

// numberNamer returns the function that writes a page's number as the file would.
func (s *stream) numberNamer() func(uint64) string {
	switch {
	case len(s.volumes.segments) > 0:
		return s.volumes.namer()
	case s.hex:
		return func(n uint64) string { return "0x" + strconv.FormatUint(n, 16) }
	}
	return func(n uint64) string { return strconv.FormatUint(n, 10) }
}
