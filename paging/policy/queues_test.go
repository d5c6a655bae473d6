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
