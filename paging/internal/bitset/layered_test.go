package bitset

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLayeredMatchesAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{1, 64, 65, 64 * 64, 64*64 + 1, 300_000} {
		set := New(size)
		naive := map[int]bool{}
		for range 500 {
			i := random.IntN(size)
			members := slices.Sorted(maps.Keys(naive))
			first, _ := slices.BinarySearch(members, i)
			if got := set.From(i); !slices.Equal(got, members[first:]) || (set.AtMost(i) == i) != naive[i] {
				t.Fatalf("size %d: from %d on, the set has %v, want %v", size, i, got, members[first:])
			}
			if got, want := set.AtMost(i-1), append([]int{-1}, members...)[first]; got != want {
				t.Fatalf("size %d: the largest below %d is %d, want %d", size, i, got, want)
			}
			switch choice := random.IntN(5); {
			case choice > 1 || len(members) == 0:
				set.Add(i)
				naive[i] = true
			case choice == 1:
				member := members[i%len(members)]
				set.Remove(member)
				delete(naive, member)
			default:
				largest := slices.Max(members)
				if got := set.TakeLargest(); got != largest {
					t.Fatalf("size %d: the largest is %d, want %d", size, got, largest)
				}
				delete(naive, largest)
			}
		}
	}
}
