package tracefile

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/sample"
	"github.com/pagelab-project/pagelab/paging/tracefile/internal/vector"
)

// An automatic sample halves its rate whenever it grows past either of these, or past half of the memory.
const (
	mostSampledPages    = 1 << 16
	mostSampledRequests = 1 << 22
)

// Sampling says which pages of a trace to keep.
type Sampling struct {
	Rate   float64 // above 0 and up to 1; 0 chooses a rate that keeps the memory fixed
	Seed   int64   // each seed gives an independent sample
	Warmup int     // requests of the whole trace
}

// Sample reads a trace, and keeps the requests for the pages that a hash of their ids chooses.
func (f File) Sample(ctx context.Context, o Options, how Sampling) (*sample.Sample, error) {
	switch {
	case !(how.Rate >= 0 && how.Rate <= 1):
		return nil, fmt.Errorf("a sampling rate is above 0 and up to 1, not %v", how.Rate)
	case o.CostColumn != "" || o.PredictionColumn != "":
		return nil, errors.New("a sample has no costs or predictions: leave out --sample, or their columns")
	case f.isRecorded():
		return nil, errors.New(f.Path + " is a short recorded trace: leave out --sample")
	}
	return withLoader(ctx, f, o, func(l *loader, r io.Reader) (*sample.Sample, error) {
		s := newSampler(l.newBuilder(), how)
		if err := l.readInto(ctx, r, s); err != nil {
			return nil, err
		}
		if err := errors.Join(s.flush(), s.shrink()); err != nil {
			return nil, err
		}
		return s.result(l)
	})
}

// A sampler is the sink that passes some pages on to a builder.
type sampler struct {
	*builder
	Sampling
	hasher  vector.Hasher
	highest uint32   // the hashes up to this are in the sample
	hashes  []uint32 // by page, also of those that a lower rate has dropped
	live    int      // pages still in the sample

	requests     int   // of the whole trace
	bytes        int64 // of the whole trace, after the warm-up
	sampleWarmup int
	chosen       batch
	chosenHashes [batchSize]uint32
}

// newSampler takes its hash from the seed alone, so that a sample is the same on every machine.
func newSampler(b *builder, how Sampling) *sampler {
	coins := rand.NewChaCha8(sha256.Sum256(binary.LittleEndian.AppendUint64(nil, uint64(how.Seed))))
	s := &sampler{builder: b, Sampling: how, highest: math.MaxUint32}
	s.hasher = vector.Hasher{
		Salt: uint32(coins.Uint64()), Low: uint32(coins.Uint64()) | 1, High: uint32(coins.Uint64()) | 1,
		LastBucket: math.MaxUint32,
	}
	if how.Rate > 0 {
		s.highest = uint32(math.Ceil(how.Rate*(1<<32)) - 1)
	}
	return s
}

func (s *sampler) hash(id pageID) uint32 {
	for _, c := range id.name { // FNV-1a
		id.number = (id.number ^ uint64(c) ^ 0x100) * 0x100000001b3
	}
	hash, _ := s.hasher.Of(id.number)
	return hash
}

func (s *sampler) begin(kept detailSet, _ uint64) { s.builder.begin(kept, 0) }

func (s *sampler) checkRoom(requests, _ uint64) error { return checkAnnounced(requests) }

func (s *sampler) add(all *batch) error {
	counted := all.sizes[min(max(s.Warmup-s.requests, 0), len(all.sizes)):]
	if err := addUp(&s.bytes, counted, "sizes"); err != nil {
		return err
	}
	var hashes, unusedTags [batchSize]uint32
	s.hasher.OfAll(all.numbers, hashes[:], unusedTags[:])
	for i, name := range all.names {
		hashes[i] = s.hash(pageID{name: name})
	}
	for from := 0; from < all.len(); from += 64 {
		for set := vector.AtMost(hashes[from:min(from+64, all.len())], s.highest); set != 0; set &= set - 1 {
			i := from + bits.TrailingZeros64(set)
			s.choose(all, i, hashes[i])
		}
		// The text of names is about to be used again.
		if len(all.names) > 0 || s.chosen.len()+64 > batchSize {
			if err := s.flush(); err != nil {
				return err
			}
		}
	}
	s.requests += all.len()
	return s.shrink()
}

// choose puts a request among those that wait to be stored.
func (s *sampler) choose(all *batch, i int, hash uint32) {
	c := &s.chosen
	s.chosenHashes[c.len()] = hash
	if len(all.names) > 0 {
		c.names = append(c.names, all.names[i])
	} else {
		c.numbers = append(c.numbers, all.numbers[i])
	}
	if len(all.sizes) > 0 {
		c.sizes = append(c.sizes, all.sizes[i])
	}
	if len(all.details) > 0 {
		c.details = append(c.details, all.details[i])
	}
	if s.requests+i < s.Warmup {
		s.sampleWarmup++
	}
}

// flush stores the chosen requests. They wait until they fill a batch, since a longer batch is numbered more quickly.
func (s *sampler) flush() error {
	c := &s.chosen
	err := s.builder.add(c)
	for i, page := range s.block[len(s.block)-c.len():] {
		if int(page) == len(s.hashes) {
			s.hashes = append(s.hashes, s.chosenHashes[i])
			s.live++
		}
	}
	*c = batch{c.numbers[:0], c.names[:0], c.sizes[:0], c.details[:0]}
	return err
}

func (s *sampler) isTooLarge() bool {
	if s.Rate != 0 || s.highest == 0 {
		return false
	}
	return s.live > mostSampledPages || s.count > mostSampledRequests || 2*s.count*s.bytesPerRequest() > s.budget
}

// shrink lowers an automatic rate until the sample is within its limits.
func (s *sampler) shrink() error {
	if !s.isTooLarge() {
		return nil
	}
	err := s.flush()
	for s.isTooLarge() {
		s.halve()
	}
	return err
}

func (s *sampler) remove(id pageID) {
	if s.hash(id) <= s.highest {
		_ = s.flush() // it stores the requests even if it fails, and the next one fails too
		s.builder.remove(id)
	}
}

// halve drops the pages that half the rate would not have chosen.
func (s *sampler) halve() {
	s.highest /= 2
	s.gather()
	wanted := make([]bool, len(s.hashes))
	s.live = 0
	for page, hash := range s.hashes {
		if hash <= s.highest {
			wanted[page] = true
			s.live++
		}
	}
	var part paging.Part
	part, s.sampleWarmup = sample.Select(paging.Part{Requests: s.block, Details: s.details}, s.sampleWarmup, wanted)
	s.block = part.Requests
	s.details = part.Details
	s.count = uint64(len(s.block))
}

func (s *sampler) result(l *loader) (*sample.Sample, error) {
	const fewestPages = 32
	rate := cmp.Or(s.Rate, (float64(s.highest)+1)/(1<<32))
	switch {
	case s.Warmup >= s.requests:
		return nil, fmt.Errorf("the warm-up leaves none of the %d requests to count", s.requests)
	case rate < 1 && s.live < fewestPages:
		return nil, fmt.Errorf("a sample of %.3g%% has only %d pages: raise the rate, or leave out --sample",
			100*rate, s.live)
	case int(s.count) == s.sampleWarmup:
		return nil, fmt.Errorf("a sample of %.3g%% has no request after the warm-up: shorten that, or raise the rate",
			100*rate)
	}
	missing := slices.Clone(s.details.Sizes)
	t, err := l.finish(s.builder)
	if err != nil {
		return nil, err
	}
	// The sizes that the file leaves out are known only in the sample.
	bytes := float64(s.bytes)
	for i, size := range t.Details().Sizes {
		if missing[i] == 0 && i >= s.sampleWarmup {
			bytes += float64(size) / rate
		}
	}
	groups := make([]uint8, len(s.hashes))
	for page, hash := range s.hashes {
		groups[page] = uint8(hash % sample.Groups)
	}
	return &sample.Sample{
		Trace: t, Rate: rate, Group: groups, Warmup: s.sampleWarmup, Requests: s.requests - s.Warmup, Bytes: int(bytes),
	}, nil
}
