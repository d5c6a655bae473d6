package paging_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/testtrace"
	"github.com/pagelab-project/pagelab/paging/policy"
)

// inParts numbers a trace's pages in order of first request, and cuts it at random.
func inParts(t *testing.T, coins *rand.Rand, trace *paging.Trace) (whole *paging.Trace, parts []paging.Part) {
	whole, _ = paging.FromNames(trace.Names(trace.Requests()))
	d := trace.Details()
	d.Deletes = nil
	for _, deleted := range trace.Details().Deletes {
		if at := slices.Index(trace.Requests()[:deleted.After], deleted.Page); at >= 0 {
			d.Deletes = append(d.Deletes,
				paging.Delete{After: deleted.After, Page: whole.Requests()[at]})
		}
	}
	whole, err := whole.WithDetails(d)
	if err != nil {
		t.Fatal(err)
	}
	pages := 0
	for from, to := 0, 0; from < whole.Len(); from = to {
		to = min(whole.Len(), from+1+coins.IntN(30))
		pages = max(pages, int(slices.Max(whole.Requests()[from:to]))+1)
		part := paging.Part{Requests: whole.Requests()[from:to], Pages: pages}
		if d.Sizes != nil {
			part.Details = paging.Details{Sizes: d.Sizes[from:to], Times: d.Times[from:to], TTLs: d.TTLs[from:to],
				Writes: d.Writes[from:to], Costs: d.Costs[from:to], Predictions: d.Predictions[from:to]}
		}
		for _, deleted := range d.Deletes {
			if deleted.After > from && deleted.After <= to {
				part.Details.Deletes = append(part.Details.Deletes,
					paging.Delete{After: deleted.After - from, Page: deleted.Page})
			}
		}
		parts = append(parts, part)
	}
	return whole, parts
}

func checkStream(t *testing.T, name string, whole *paging.Trace, parts []paging.Part, k int, o paging.Options) {
	t.Helper()
	a, _ := policy.ByName(name)
	s, err := paging.NewStream(a, k, o, parts[0])
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range parts {
		if err := s.Serve(part); err != nil {
			t.Fatal(err)
		}
	}
	got, _ := s.Result()
	a.Custom = true // which is served request by request
	want, _ := paging.Run(t.Context(), a, whole, k, o)
	counts := func(r *paging.Result) any {
		return [...]any{r.Requests, r.Misses, r.Evictions, r.MissedBytes, r.Cost, r.WriteMisses, r.Causes()}
	}
	if counts(got) != counts(want) {
		t.Fatalf("%s, k=%d, %+v, on %s:\n got %v\nwant %v", name, k, o, whole, counts(got), counts(want))
	}
}

func TestAStreamCountsAsAStoredRunDoes(t *testing.T) {
	coins := rand.New(rand.NewPCG(1, 2))
	names := slices.DeleteFunc(policy.PracticalNames(), func(name string) bool {
		a, _ := policy.ByName(name)
		return a.Offline
	})
	for range 60 {
		detailed, k, o := testtrace.DetailedCase(t, coins)
		whole, parts := inParts(t, coins, detailed)
		plain, plainParts := inParts(t, coins, testtrace.Random(t, coins, 300, 2+coins.IntN(40)))
		for _, name := range append(names, "lru+tinylfu") {
			checkStream(t, name, whole, parts, k, o)
			checkStream(t, name, plain, plainParts, k, paging.Options{Seed: o.Seed, Warmup: o.Warmup})
		}
	}
}

// The traces are long enough for the counters to renumber their steps.
func TestCountersServeAStreamWithoutKeepingIt(t *testing.T) {
	coins := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		pages := 1 + coins.IntN(1<<coins.IntN(9))
		whole, parts := inParts(t, coins, testtrace.Random(t, coins, 1+coins.IntN(100*pages+1000), pages))
		o := paging.Options{Warmup: coins.IntN(2) * coins.IntN(whole.Len())}
		for _, name := range []string{"ff", "lru", "fifo"} {
			checkStream(t, name, whole, parts, 1+coins.IntN(pages+1), o)
		}
	}
}

func TestAStreamRefusesWhatNeedsTheFuture(t *testing.T) {
	first := paging.Part{Pages: 1, Details: paging.Details{Sizes: []int64{1}}}
	_, err := paging.NewStream(policy.FF(), 9, paging.Options{BySize: true}, first)
	if err == nil || !strings.Contains(err.Error(), "whole trace") {
		t.Errorf("error %v", err)
	}
}
