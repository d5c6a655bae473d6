// Package vector runs the inner loops of reading a trace with AVX2 instructions.
// Each has a twin in plain Go, here or in its caller, that gives the same results.
// The twin takes what the vectors leave over, and all the work on other processors.
package vector

import "github.com/pagelab-project/pagelab/paging"

// A Bucket is four slots of a hash table, filled from the first. A slot is 0,
// or holds a page in the bits of the table's mask, and its key's tag above those.
type Bucket [4]uint32

// Hasher says where keys belong in a table.
type Hasher struct {
	Low, High  uint32 // odd multipliers for the halves of a key
	Salt       uint32
	LastBucket uint32 // a power of 2, less 1; with all 32 bits, a home is the whole hash
	Mask       uint32 // the bits of a slot that hold a page; below 2^31
}

// Of returns the bucket in which the search for a key begins, and its tag, which is never 0.
func (h *Hasher) Of(key uint64) (home, tag uint32) {
	sum := key&0xffffffff*uint64(h.Low) + key>>32*uint64(h.High)
	hash := uint32(sum^sum>>32) * 0x9e3779b1
	hash ^= hash>>16 ^ h.Salt
	return hash & h.LastBucket, hash&^h.Mask | 1<<31
}

// OfAll is Of for many keys.
func (h *Hasher) OfAll(keys []uint64, homes, tags []uint32) {
	homes = homes[:len(keys)]
	tags = tags[:len(keys)]
	for i := quickHash(h, keys, homes, tags); i < len(keys); i++ {
		homes[i], tags[i] = h.Of(keys[i])
	}
}

// AtMost has bit i set if hashes[i] is at most highest. It takes up to 64 hashes.
func AtMost(hashes []uint32, highest uint32) uint64 {
	set, done := quickAtMost(hashes, highest)
	for i := done; i < len(hashes); i++ {
		set |= (uint64(hashes[i]) - uint64(highest) - 1) >> 63 << (i & 63)
	}
	return set
}

// Guess returns the lowest page with this tag. It is above the table's mask if there is none.
func (b *Bucket) Guess(tag uint32) uint32 { return min(b[0]^tag, b[1]^tag, b[2]^tag, b[3]^tag) }

// GuessAll guesses each key's page from its home bucket, or else writes page 0. Every home must be in the table.
func GuessAll(table []Bucket, mask uint32, homes, tags []uint32, pages []paging.Page) {
	tags = tags[:len(homes)]
	pages = pages[:len(homes)]
	for i := quickGuess(table, mask, homes, tags, pages); i < len(homes); i++ {
		guess := table[homes[i]].Guess(tags[i])
		if guess > mask {
			guess = 0
		}
		pages[i] = paging.Page(guess)
	}
}

// Wrong has bit i set if pages[i] is not the page of keys[i]. It takes up to 64 keys, and pages that are in keyOf.
func Wrong(keyOf, keys []uint64, pages []paging.Page) uint64 {
	pages = pages[:len(keys)]
	wrong, done := quickWrong(keyOf, keys, pages)
	for i := done; i < len(keys); i++ {
		difference := keyOf[pages[i]] ^ keys[i]
		wrong |= (difference | -difference) >> 63 << (i & 63)
	}
	return wrong
}
