package policy

import (
	"math"
	"math/bits"
	"slices"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/ability"
	"github.com/pagelab-project/pagelab/paging/internal/bitset"
	"github.com/pagelab-project/pagelab/paging/internal/prefetch"
	"github.com/pagelab-project/pagelab/paging/memory"
)

func (*ff) CountAtSizes(t *paging.Trace, sizes []int) func(requests []page) (misses []int) {
	words := t.Len()/64 + 1
	c := &ffAtSizes{freeBefore: memory.Large[wordBySize](1 + words)}
	c.free = c.freeBefore[1:]
	c.grow(t.Pages())
	for i := range c.maybeFree {
		c.maybeFree[i] = bitset.New(words)
	}
	spare := ability.SizesAtOnce - len(sizes) // the first places, at which nothing ever gets a frame
	for i := range spare + 1 {
		c.tooEarly[i] = math.MaxUint32
	}
	for i, k := range sizes {
		c.unused[spare+i] = k - 1
	}
	return func(requests []page) (misses []int) {
		for batch := range slices.Chunk(requests, countBatch) {
			c.serve(batch)
		}
		for _, hits := range c.hits[spare:] {
			misses = append(misses, int(c.step)-hits)
		}
		return misses
	}
}

// wordBySize is one word of hindsight.free at each size. It fills a cache line.
type wordBySize [ability.SizesAtOnce]uint64

// ffAtSizes is hindsight at several ascending sizes, and its fields mean the same. A frame that is free
// at one size is free at all larger ones. So the sizes at which a request gets no frame are the smallest
// few, and it is enough to count them.
type ffAtSizes struct {
	lastUses
	free, freeBefore []wordBySize // freeBefore[i] is free[i-1], and is empty for i = 0
	maybeFree        [ability.SizesAtOnce]bitset.Layered
	unused, hits     [ability.SizesAtOnce]int
	tooEarly         [ability.SizesAtOnce + 1]uint32 // [m]: a page last used by this step misses at the m smallest
	ended            [ability.SizesAtOnce + 1]uint64 // [m]: the present word's requests that missed at m sizes
	words            [countBatch]uint32
}

func (c *ffAtSizes) serve(requests []page) {
	step := c.step
	lasts := c.next(requests)
	words := c.words[:len(lasts)]
	for i, last := range lasts {
		words[i] = last / 64
	}
	prefetch.At(c.free, words)
	prefetch.At(c.freeBefore, words)
	for len(lasts) > 0 {
		n := min(len(lasts), int(64-step%64))
		c.serveInWord(lasts[:n], step)
		lasts = lasts[n:]
		step += uint32(n)
	}
}

// serveInWord frees the frames of its requests only when one may be wanted, and at the end.
func (c *ffAtSizes) serveInWord(lasts []uint32, step uint32) {
	present := &c.free[step/64]
	var freed uint64
	repeats := 0
	for i, last := range lasts {
		own := step + uint32(i)
		word := &c.free[last/64]
		if word == present {
			if last == own && last != never { // an immediate repeat needs no frame
				repeats++
				continue
			}
			freed = c.freeEnded(present, freed)
		}
		from := stepBit(last)
		missed := take(&word[0], from) + take(&word[1], from) + take(&word[2], from) + take(&word[3], from) +
			take(&word[4], from) + take(&word[5], from) + take(&word[6], from) + take(&word[7], from)
		if last > c.tooEarly[missed] {
			missed = c.takeFromEarlierWords(last, missed)
		}
		c.ended[missed] |= stepBit(own)
	}
	c.freeEnded(present, freed)
	hits := repeats
	for i := range c.hits {
		hits += bits.OnesCount64(c.ended[i])
		c.hits[i] += hits
		c.maybeFree[i].Add(int(step / 64))
	}
	clear(c.ended[:])
}

// take clears the lowest set bit at or above from. It returns 1 if there is none, and then changes nothing.
func take(word *uint64, from uint64) (none int) {
	less, borrow := bits.Sub64(*word, from, 0)
	*word &= less
	return int(borrow)
}

// freeEnded frees the frames of the ended steps, but for those already freed. It returns all those steps.
func (c *ffAtSizes) freeEnded(present *wordBySize, freed uint64) (ended uint64) {
	for i := range present {
		ended |= c.ended[i]
		present[i] |= ended &^ freed
	}
	return ended
}

// takeFromEarlierWords tries the sizes missed so far, and returns how many still are. It goes
// from large sizes to small, whose frames can only lie earlier.
func (c *ffAtSizes) takeFromEarlierWords(last uint32, missed int) int {
	at := int(last/64) - 1
	for last > c.tooEarly[missed] {
		i := missed - 1
		switch word := &c.freeBefore[at+1][i]; {
		case *word != 0:
			*word &= *word - 1
			missed--
		case at >= 0:
			c.maybeFree[i].Remove(at)
			at = c.maybeFree[i].AtMost(at)
		case c.unused[i] > 0:
			c.unused[i]--
			missed--
		default:
			c.tooEarly[missed] = last
		}
	}
	return missed
}
