package policy

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pagelab-project/pagelab/paging"
)

func TestQueuesMatchSlices(t *testing.T) {
	coins := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		pages := 1 + coins.IntN(1<<coins.IntN(10))
		q := newQueues(paging.Setup{Pages: pages})
		var want [3][]page // oldest first
		popChance := coins.Float64() * coins.Float64()
		for step := range 8000 {
			p := page(coins.IntN(1 + coins.IntN(pages)))
			from, to := q.queueOf(p), queue(1+coins.IntN(5)/4)
			if coins.Float64() < popChance && len(want[to]) > 0 {
				if oldest, popped := q.oldest(to), q.pop(to); oldest != want[to][0] || popped != oldest {
					t.Fatalf("the oldest is %d and %d was popped, want %d", oldest, popped, want[to][0])
				}
				want[to] = want[to][1:]
				continue
			}
			if at := slices.Index(want[from], p); at >= 0 {
				want[from] = slices.Delete(want[from], at, at+1)
			}
			switch {
			case from == noQueue:
				q.enter(to, p)
			case coins.IntN(10) == 0:
				q.Remove(p)
				continue
			default:
				q.move(p, to)
			}
			want[to] = append(want[to], p)
			if step%50 == 0 {
				got := q.newestFirst(to)
				slices.Reverse(got)
				if !slices.Equal(got, want[to]) || q.size[to] != len(got) {
					t.Fatalf("got %v of size %d, want %v", got, q.size[to], want[to])
				}
			}
		}
	}
}

// Some number of moves fills the row exactly, so that its end meets its first block.
func TestAQueueHasAnOldestPageHoweverFullItsRowIs(t *testing.T) {
	for moves := range 600 {
		q := newQueues(paging.Setup{Pages: 200})
		for p := range page(200) {
			q.enter(1, p)
			if p >= 2 {
				q.pop(1)
			}
		}
		for range moves {
			q.move(199, 1)
		}
		if first, second := q.pop(1), q.pop(1); first != 198 || second != 199 {
			t.Fatalf("after %d moves, got pages %d and %d", moves, first, second)
		}
	}
}
