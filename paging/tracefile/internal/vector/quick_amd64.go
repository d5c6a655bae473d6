//go:build !purego

package vector

import (
	"golang.org/x/sys/cpu"

	"github.com/pagelab-project/pagelab/paging"
)

// Each quick function does as much of a job as suits its instructions, and says how much that was.

var enabled = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

const lanes = 8

func quickHash(h *Hasher, keys []uint64, homes, tags []uint32) (done int) {
	if enabled && len(keys) >= lanes {
		done = len(keys) / lanes * lanes
		hashAVX2(h, &keys[0], &homes[0], &tags[0], done)
	}
	return done
}

func quickAtMost(hashes []uint32, highest uint32) (set uint64, done int) {
	if enabled && len(hashes) >= lanes {
		done = len(hashes) / lanes * lanes
		set = atMostAVX2(&hashes[0], highest, done)
	}
	return set, done
}

func quickGuess(table []Bucket, mask uint32, homes, tags []uint32, pages []paging.Page) (done int) {
	if enabled && len(homes) >= lanes {
		done = len(homes) / lanes * lanes
		guessAVX2(&table[0], mask, &homes[0], &tags[0], &pages[0], done)
	}
	return done
}

func quickWrong(keyOf, keys []uint64, pages []paging.Page) (wrong uint64, done int) {
	if enabled && len(keys) >= lanes {
		done = len(keys) / lanes * lanes
		wrong = wrongAMD64(&keyOf[0], &keys[0], &pages[0], done)
	}
	return wrong, done
}

//go:noescape
func hashAVX2(h *Hasher, keys *uint64, homes, tags *uint32, count int)

//go:noescape
func atMostAVX2(hashes *uint32, highest uint32, count int) uint64

//go:noescape
func guessAVX2(table *Bucket, mask uint32, homes, tags *uint32, pages *paging.Page, count int)

//go:noescape
func wrongAMD64(keyOf, keys *uint64, pages *paging.Page, count int) uint64

// OracleRecords copies the ids and sizes of some of the first oracleGeneral records, and returns how many.
// It stops before a size of 0.
func OracleRecords(records []byte, ids []uint64, sizes []int64) (done int) {
	const recordSize, atOnce = 24, 4
	count := min(len(records)/recordSize, len(ids), len(sizes)) / atOnce * atOnce
	if !enabled || count == 0 {
		return 0
	}
	return oracleAVX2(&records[0], &ids[0], &sizes[0], count)
}

//go:noescape
func oracleAVX2(records *byte, ids *uint64, sizes *int64, count int) (done int)

// DecimalLines reads some lines from text[from:] that are each a decimal number and nothing else.
// It returns how many ids it has written and where the next line begins, which is before the end.
func DecimalLines(text []byte, from int, ids []uint64) (count, next int) {
	const behind, ahead = 33, 65 // what the loop may read around the beginning of a line
	if !enabled || from < behind || from+ahead > len(text) || len(ids) == 0 {
		return 0, from
	}
	count, length := decimalsAVX2(&text[from], len(text)-ahead-from, &ids[0], len(ids))
	return count, from + length
}

//go:noescape
func decimalsAVX2(text *byte, lastStart int, ids *uint64, room int) (count, length int)
