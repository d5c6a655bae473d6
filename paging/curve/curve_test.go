package curve_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/curve"
	"github.com/pagelab-project/pagelab/paging/internal/testtrace"
	"github.com/pagelab-project/pagelab/paging/policy"
	"github.com/pagelab-project/pagelab/paging/tracefile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var empty paging.Options

func simulated(t *testing.T, a paging.Algorithm, trace *paging.Trace, k int, o paging.Options) curve.Point {
	r := must(paging.Run(t.Context(), a, trace, k, o))
	return curve.Point{K: k, Misses: r.Misses, Evictions: r.Evictions, MissRatio: r.MissRatio()}
}

func TestCurvesEqualOneRunForEachSize(t *testing.T) {
	coins := rand.New(rand.NewPCG(1, 2))
	algorithms := []paging.Algorithm{policy.FIFO(), policy.FF(), policy.Clock(), policy.LRU()}
	for round := range 400 {
		pages := 1 + coins.IntN([]int{6, 20, 150}[round%3])
		trace := testtrace.Random(t, coins, 1+coins.IntN(6*pages), pages)
		some := coins.Perm(pages + 3)[:1+coins.IntN(min(pages, 20))]
		for i := range some {
			some[i]++
		}
		for _, c := range []struct {
			sizes []int
			o     paging.Options
		}{{nil, empty}, {some, empty}, {nil, paging.Options{Start: []string{"0", "x"}}}} {
			set := must(curve.Misses(t.Context(), algorithms, trace, c.sizes, c.o))
			for i, a := range algorithms {
				if c.sizes != nil && set.Curves[i].EverySize() {
					t.Fatalf("%s knows more sizes than %v", a, c.sizes)
				}
				for k := 1; k <= pages+3; k++ {
					got, known := set.Curves[i].At(k)
					if known != (slices.Contains(set.Sizes, k) || set.Curves[i].EverySize()) || known &&
						got != simulated(t, a, trace, k, c.o) {
						t.Fatalf("%s at k=%d, %+v, on %s: got %+v, known %v", a, k, c, trace, got, known)
					}
				}
			}
		}
	}
}

func TestStackCurvesOfALongTrace(t *testing.T) {
	trace := testtrace.Zipf(t, 300_000, 20_000)
	algorithms := []paging.Algorithm{policy.FF(), policy.LRU()}
	for i, c := range must(curve.Misses(t.Context(), algorithms, trace, nil, empty)).Curves {
		for _, k := range []int{1, 2, 63, 64, 777, 4097, 12345, trace.Distinct()} {
			if got, _ := c.At(k); got != simulated(t, algorithms[i], trace, k, empty) {
				t.Errorf("%s at k=%d: got %+v", c.Policy, k, got)
			}
		}
	}
}

func TestFFsCurveIsRefusedWhereItWouldNotFit(t *testing.T) {
	trace, ff := testtrace.New(t, make([]paging.Page, 4_000_000), 1), []paging.Algorithm{policy.FF()}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100 << 20))
	_, err := curve.Misses(t.Context(), ff, trace, nil, empty)
	if err == nil || !strings.Contains(err.Error(), "give the sizes") {
		t.Errorf("got %v", err)
	}
	must(curve.Misses(t.Context(), ff, trace, sizesUpTo(50), empty))
}

func sizesUpTo(last int) (sizes []int) {
	for k := range last {
		sizes = append(sizes, k+1)
	}
	return sizes
}

// How many sizes there are decides the method.
func TestEachMethodGivesThePointsOfRuns(t *testing.T) {
	trace, algorithms := testtrace.Zipf(t, 70_000, 500), []paging.Algorithm{policy.FF(), policy.LRU()}
	for _, count := range []int{3, 11, 60} {
		for i, c := range must(curve.Misses(t.Context(), algorithms, trace, sizesUpTo(count), empty)).Curves {
			for at, got := range c.Points {
				if want := simulated(t, algorithms[i], trace, at+1, empty); got != want {
					t.Errorf("%s at %d sizes: got %+v, want %+v", c.Policy, count, got, want)
				}
			}
		}
	}
}

func TestARuleCalledLRUIsStillSimulated(t *testing.T) {
	impostor := paging.Rule("lru", func(v paging.View) paging.Page { return v.Cache()[0] })
	trace := testtrace.Parse(t, "abcabcabc")
	set := must(curve.Misses(t.Context(), []paging.Algorithm{impostor}, trace, []int{2}, empty))
	if got := set.Curves[0].Points[0].Misses; got != 7 {
		t.Errorf("got %d misses, want 7", got)
	}
}

func TestDefaultSizes(t *testing.T) {
	for _, distinct := range []int{1, 32, 33, 100, 1223, 762_600} {
		requests := make([]paging.Page, distinct)
		for i := range requests {
			requests[i] = paging.Page(i)
		}
		sizes := curve.DefaultSizes(testtrace.New(t, requests, distinct))
		if len(sizes) > 32 || len(sizes) < min(distinct, 15) || sizes[0] != 1 || sizes[len(sizes)-1] != distinct ||
			!slices.IsSorted(sizes) {
			t.Errorf("%d pages: %v", distinct, sizes)
		}
	}
}

func TestSmallestIsTheFirstSizeThatReachesTheTarget(t *testing.T) {
	coins := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		trace := testtrace.Random(t, coins, 60, 12)
		target := float64(trace.Distinct()+coins.IntN(61-trace.Distinct())) / 60
		for _, a := range []paging.Algorithm{policy.LRU(), policy.FF(), policy.FIFO(), policy.Random()} {
			k := 1
			for simulated(t, a, trace, k, empty).MissRatio > target {
				k++
			}
			got := must(curve.Smallest(t.Context(), a, trace, target, empty))
			if got.Point != simulated(t, a, trace, k, empty) || !got.Exact {
				t.Fatalf("%s for %v on %s: got %v, want k=%d", a, target, trace, got, k)
			}
		}
	}
}

func TestSmallestFindsTheFirstCrossingOfARisingCurve(t *testing.T) {
	trace := must(tracefile.Load(t.Context(), "database", tracefile.Options{}))
	if got := must(curve.Smallest(t.Context(), policy.ARC(), trace, 0.14, empty)); got.K > 800 {
		t.Errorf("got %v, though %+v reaches it", got, simulated(t, policy.ARC(), trace, 800, empty))
	}
}

func TestDescriptionsOfASmallTrace(t *testing.T) {
	ctx, trace := t.Context(), testtrace.Parse(t, "10 9 10 10 2 9 7")
	reuse, rank := must(curve.ReuseDistances(ctx, trace)), must(curve.Rank(ctx, trace))
	working, grid := must(curve.WorkingSets(ctx, trace, 3)), must(curve.PagesOverTime(ctx, trace, 2, 2))
	line := must(curve.MissesOverTime(ctx, []paging.Algorithm{policy.LRU()}, trace, 2, 3,
		paging.Options{Start: []string{"10"}}))
	for name, c := range map[string][2]any{
		"distances":   {reuse.Counts, []int{0, 1, 1, 1, 0}},
		"median":      {reuse.Median(), 2},
		"ranks":       {trace.Names(rank.Pages), []string{"10", "9", "2", "7"}},
		"counts":      {rank.Counts, []int{3, 2, 1, 1}},
		"seen once":   {rank.SeenOnce, 2},
		"share":       {rank.Share(2), 5.0 / 7},
		"window ends": {working.Ends, []int{3, 6, 7}},
		"working set": {working.Distinct, []int{2, 3, 1}},
		"new pages":   {working.New, []int{2, 1, 1}},
		"rows":        {grid.Rows, []string{"2", "9"}},
		"grid":        {grid.Counts, [][]int{{0, 2}, {4, 1}}},
		"misses":      {line.Misses, [][]int{{1, 2, 1}}},
		"last window": {line.MissRatio(0, 2), 1.0},
		"access time": {must(curve.AccessTime(0.25, 1, 66)), 17.25},
	} {
		if !reflect.DeepEqual(c[0], c[1]) {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestBadArguments(t *testing.T) {
	ctx, trace, lru := t.Context(), testtrace.Parse(t, "abab"), []paging.Algorithm{policy.LRU()}
	for want, err := range map[string]error{
		"at least 1 frame":  errorOf(curve.Misses(ctx, lru, trace, []int{2, 0}, empty)),
		"sequence is empty": errorOf(curve.Misses(ctx, lru, nil, nil, empty)),
		"no policy":         errorOf(curve.Misses(ctx, nil, trace, nil, empty)),
		"write 5% as 0.05":  errorOf(curve.Smallest(ctx, lru[0], trace, 5, empty)),
		"not NaN":           errorOf(curve.Smallest(ctx, lru[0], trace, math.NaN(), empty)),
		"alone are 2 of 4":  errorOf(curve.Smallest(ctx, lru[0], trace, 0.1, empty)),
		"give at least 1":   errorOf(curve.WorkingSets(ctx, trace, -1)),
		"the hit's time":    errorOf(curve.AccessTime(0.1, 66, 1)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancellationStopsEveryCurve(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, a := range []paging.Algorithm{policy.LRU(), policy.FF(), policy.FIFO()} {
		_, err := curve.Misses(ctx, []paging.Algorithm{a}, testtrace.Parse(t, "abcab"), nil, empty)
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", a, err)
		}
	}
}

// BenchmarkZipf measures curves on 10M loaded requests over 1M pages, beside one run for each size.
func BenchmarkZipf(b *testing.B) {
	trace, ff := testtrace.Zipf(b, 10_000_000, 1_000_000), []paging.Algorithm{policy.FF()}
	var sizes []int
	for k := 16; len(sizes) < 16; k *= 2 {
		sizes = append(sizes, k)
	}
	for _, job := range []struct {
		name string
		run  func()
	}{
		{"lru every size", func() {
			must(curve.Misses(b.Context(), []paging.Algorithm{policy.LRU()}, trace, nil,
				empty))
		}},
		{"ff every size", func() { must(curve.Misses(b.Context(), ff, trace, nil, empty)) }},
		{"ff 16 sizes", func() { must(curve.Misses(b.Context(), ff, trace, sizes, empty)) }},
		{"ff 16 runs", func() { must(paging.Sweep(b.Context(), ff, trace, sizes, empty)) }},
	} {
		b.Run(job.name, func(b *testing.B) {
			for b.Loop() {
				job.run()
			}
		})
	}
}
