package curve_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/curve"
	"github.com/pagelab-project/pagelab/paging/policy"
)

// The trace is long enough to be served in several rounds, and to renumber its steps as the pages grow.
func TestAStreamMatchesARunAtEachSize(t *testing.T) {
	coins := rand.New(rand.NewPCG(1, 2))
	ids := make([]int, 1_200_000)
	for i := range ids {
		ids[i] = coins.IntN(1 + coins.IntN(1+i/50))
	}
	trace, _ := paging.FromInts(ids)
	sizes := []int{900, 1, 70, 2, 70, 30_000, 5000, 3, 12_000, 200, 17}
	stream := curve.NewStream(policy.FF(), sizes, paging.Options{})
	pages := 0
	for requests := range slices.Chunk(trace.Requests(), 70_001) {
		pages = max(pages, int(slices.Max(requests))+1)
		stream.Serve(paging.Part{Requests: requests, Pages: pages})
	}
	runs, err := paging.Sweep(t.Context(), []paging.Algorithm{policy.FF()}, trace, sizes, paging.Options{})
	if err != nil {
		t.Fatal(err)
	}
	points := stream.Points(pages)
	for i, r := range runs {
		want := curve.Point{K: r.K, Misses: r.Misses, Evictions: r.Evictions, MissRatio: r.MissRatio()}
		if points[i] != want {
			t.Errorf("got %+v, want %+v", points[i], want)
		}
	}
}

func TestThereIsNoStreamWhereItWouldCountWrongly(t *testing.T) {
	sizes := []int{1, 2, 3, 4, 5}
	for about, stream := range map[string]*curve.Stream{
		"another policy": curve.NewStream(policy.FIFO(), sizes, paging.Options{}),
		"a warm-up":      curve.NewStream(policy.FF(), sizes, paging.Options{Warmup: 1}),
		"bytes":          curve.NewStream(policy.FF(), sizes, paging.Options{BySize: true}),
		"a start":        curve.NewStream(policy.FF(), sizes, paging.Options{Start: []string{"a"}}),
		"no frame":       curve.NewStream(policy.FF(), append(sizes, 0), paging.Options{}),
	} {
		if stream != nil {
			t.Errorf("there is a stream with %s", about)
		}
	}
}
