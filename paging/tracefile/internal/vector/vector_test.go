package vector

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/pagelab-project/pagelab/paging"
)

func TestProbingManyKeysIsProbingEach(t *testing.T) {
	coins := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		h := Hasher{
			Low: coins.Uint32() | 1, High: coins.Uint32() | 1, Salt: coins.Uint32(),
			LastBucket: 15, Mask: 1<<(5+coins.IntN(27)) - 1,
		}
		keys := make([]uint64, coins.IntN(65))
		table := make([]Bucket, h.LastBucket+1)
		keyOf := make([]uint64, 32)
		for i := range keys {
			keys[i] = coins.Uint64() >> coins.IntN(64)
			home, tag := h.Of(keys[i])
			page := coins.IntN(len(keyOf))
			if coins.IntN(3) > 0 {
				table[home][coins.IntN(4)] = tag | uint32(page)
				keyOf[page] = keys[i]
			}
		}
		var homes, tags [64]uint32
		var pages [64]paging.Page
		h.OfAll(keys, homes[:], tags[:])
		GuessAll(table, h.Mask, homes[:len(keys)], tags[:], pages[:])
		var wantWrong uint64
		for i, key := range keys {
			home, tag := h.Of(key)
			guess := table[home].Guess(tag)
			if guess > h.Mask {
				guess = 0
			}
			if homes[i] != home || tags[i] != tag || pages[i] != paging.Page(guess) {
				t.Fatalf("key %d: got %d, %x, %d; want %d, %x, %d", i, homes[i], tags[i], pages[i], home, tag, guess)
			}
			pages[i] %= paging.Page(len(keyOf)) // two keys may share a tag
			if keyOf[pages[i]] != key {
				wantWrong |= 1 << i
			}
		}
		if got := Wrong(keyOf, keys, pages[:]); got != wantWrong {
			t.Fatalf("the wrong guesses are %b, want %b", got, wantWrong)
		}
	}
}

func TestAtMostComparesWithoutSign(t *testing.T) {
	coins := rand.New(rand.NewPCG(5, 6))
	values := []uint32{0, 1, 1<<31 - 1, 1 << 31, 1<<32 - 2, 1<<32 - 1}
	for length := range 65 {
		for _, highest := range values {
			hashes := make([]uint32, length)
			var want uint64
			for i := range hashes {
				hashes[i] = values[coins.IntN(len(values))]
				if hashes[i] <= highest {
					want |= 1 << i
				}
			}
			if got := AtMost(hashes, highest); got != want {
				t.Fatalf("of %v, those up to %d are %b, want %b", hashes, highest, got, want)
			}
		}
	}
}

func skipWithoutVectors(t *testing.T) {
	if !enabled {
		t.Skip("this build or processor takes the plain loops")
	}
}

func TestOracleRecordsStopBeforeAnEmptyOne(t *testing.T) {
	skipWithoutVectors(t)
	coins := rand.NewChaCha8([32]byte{})
	for empty := range 20 {
		records := make([]byte, 24*19)
		_, _ = coins.Read(records)
		if empty < 19 {
			clear(records[24*empty+12:][:4])
		}
		var ids [32]uint64
		var sizes [32]int64
		done := OracleRecords(records, ids[:], sizes[:])
		if done != empty/4*4 {
			t.Errorf("record %d is empty, and %d were copied", empty, done)
		}
		for i := range done {
			record := records[24*i:]
			if ids[i] != binary.LittleEndian.Uint64(record[4:]) ||
				sizes[i] != int64(binary.LittleEndian.Uint32(record[12:])) {
				t.Errorf("record %d gave id %d and size %d", i, ids[i], sizes[i])
			}
		}
	}
}

func TestDecimalLinesAreWhatStrconvReads(t *testing.T) {
	skipWithoutVectors(t)
	coins := rand.New(rand.NewPCG(3, 4))
	odd := []string{
		"", "0", "007", "18446744073709551615", "18446744073709551616", "18450000000000000000", "99999999999999999999",
		"000000000000000000001", "1 2", "1\r2", "1\r\r", "-1", "1:", "/1", "\xb1", strings.Repeat("1", 70),
	}
	const before, after = 40, 70
	for range 3000 {
		text := strings.Repeat("9", before-1) + "\n"
		var want []uint64
		wantNext := before
		room := 1 + coins.IntN(24)
		for range 20 {
			line := fmt.Sprint(coins.Uint64() >> coins.IntN(64))
			if coins.IntN(12) == 0 {
				line = odd[coins.IntN(len(odd))]
			}
			id, err := strconv.ParseUint(line, 10, 64)
			isNext := wantNext == len(text)
			text += line + []string{"\n", "\r\n"}[coins.IntN(2)]
			if isNext && err == nil && len(line) <= 20 && len(want) < room {
				want = append(want, id)
				wantNext = len(text)
			}
		}
		ids := make([]uint64, room)
		count, next := DecimalLines([]byte(text+strings.Repeat("x", after)), before, ids)
		if fmt.Sprint(ids[:count]) != fmt.Sprint(want) || next != wantNext {
			t.Fatalf("%q gave %v up to byte %d, want %v up to %d", text, ids[:count], next, want, wantNext)
		}
	}
}
