package policy_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/testtrace"
	"github.com/pagelab-project/pagelab/paging/policy"
)

// moodyAdmission asks for the victim and turns pages away at random.
type moodyAdmission struct{ coins *rand.Rand }

func (moodyAdmission) Record(paging.Page) {}

func (m moodyAdmission) Admit(_ paging.Page, victim func() paging.Page) bool {
	if m.coins.IntN(2) == 0 {
		victim()
	}
	return m.coins.IntN(3) > 0
}

func practicalAlgorithms(t *testing.T) []paging.Algorithm {
	var algorithms []paging.Algorithm
	for _, name := range policy.PracticalNames() {
		algorithms = append(algorithms, named(t, name))
	}
	for _, choice := range policy.MarkingChoices()[2:] {
		a, err := policy.MarkingBy(choice)
		if err != nil {
			t.Fatal(err)
		}
		algorithms = append(algorithms, a)
	}
	return append(algorithms, naiveFF,
		paging.Priority("mine", func(v paging.View) float64 { return float64(v.Random(5)) }))
}

func TestEveryPracticalPolicyServesSizesExpiryAndAdmission(t *testing.T) {
	for _, plain := range practicalAlgorithms(t) {
		t.Run(plain.Name, func(t *testing.T) {
			coins := rand.New(rand.NewPCG(5, 6))
			for range 100 {
				trace, k, o := testtrace.DetailedCase(t, coins)
				a := plain
				if coins.IntN(2) == 0 {
					a.Admit = func(paging.Setup) paging.Admission { return moodyAdmission{rand.New(rand.NewPCG(1, 1))} }
				}
				r := run(t, a, trace, k, o)
				h, err := r.History(t.Context(), 1, trace.Len())
				if err != nil {
					t.Fatal(err)
				}
				checkDetailedHistory(t, h)
				window, err := r.History(t.Context(), trace.Len(), trace.Len())
				if err != nil || !slices.Equal(window.Steps[0].Cache, h.Steps[trace.Len()-1].Cache) {
					t.Fatalf("k=%d, %+v, on %s: the last step alone differs from the whole (%v)", k, o, trace, err)
				}
			}
		})
	}
}

// checkDetailedHistory holds the record to the capacity, and to the counts.
func checkDetailedHistory(t *testing.T, h *paging.History) {
	t.Helper()
	misses, evictions := 0, 0
	var cache []string
	for _, s := range h.Steps {
		cache = slices.DeleteFunc(cache, func(name string) bool { return slices.Contains(s.Removed, name) })
		if s.Hit != slices.Contains(cache, s.Request) {
			t.Fatalf("step %+v cannot follow the cache %v", s, cache)
		}
		cache = slices.DeleteFunc(cache, func(name string) bool { return slices.Contains(s.Victims, name) })
		if !s.Hit && s.Frame >= 0 {
			cache = append(cache, s.Request)
		}
		slices.Sort(cache)
		used := 0
		for _, size := range s.Sizes {
			used += size
		}
		sameCache := slices.Equal(cache, slices.Sorted(slices.Values(s.Cache)))
		if !sameCache || max(used, len(cache)) > h.Result.K || s.Frame >= 0 && s.Cache[s.Frame] != s.Request {
			t.Fatalf("step %+v should leave the cache %v, within %d", s, cache, h.Result.K)
		}
		if !s.Hit && s.Time > h.Result.Options().Warmup {
			misses++
			evictions += len(s.Victims)
		}
	}
	if misses != h.Result.Misses || evictions != h.Result.Evictions {
		t.Fatalf("the steps have %d misses and %d evictions, but the result is %v", misses, evictions, h.Result)
	}
}

func TestObjectsOfSizeOneBehaveAsPages(t *testing.T) {
	coins := rand.New(rand.NewPCG(3, 4))
	for range 40 {
		trace := testtrace.Random(t, coins, 150, 14)
		k := 1 + coins.IntN(10)
		for _, a := range practicalAlgorithms(t) {
			pages := history(t, run(t, a, trace, k, paging.Options{}))
			objects := history(t, run(t, a, trace, k, paging.Options{Sizes: map[string]int64{}}))
			if pages.Victims() != objects.Victims() {
				t.Fatalf("%s, k=%d, on %s:\n  pages: %s\nobjects: %s", a, k, trace, pages.Victims(), objects.Victims())
			}
		}
	}
}

func TestClassicPoliciesMatchNaiveOnesWithSizesAndExpiry(t *testing.T) {
	coins := rand.New(rand.NewPCG(9, 9))
	for range 150 {
		trace, k, o := testtrace.DetailedCase(t, coins)
		o.Warmup = 0
		for name, naive := range naiveClassics {
			got := history(t, run(t, named(t, name), trace, k, o)).Victims()
			if want := history(t, run(t, naive, trace, k, o)).Victims(); got != want {
				t.Fatalf("%s, k=%d, %+v, on %s:\n got %s\nwant %s", name, k, o, trace, got, want)
			}
		}
	}
}

// The state is what the stepper draws, so its order must be the one that its label promises.
func TestStatesAreInTheOrderOfTheirLabels(t *testing.T) {
	fact := func(label, pages, values string) paging.Fact {
		f := paging.Fact{Label: label}
		f.Pages, _ = paging.Split(pages)
		f.Values, _ = paging.Split(values)
		return f
	}
	for name, want := range map[string][]paging.Fact{
		"lru":   {fact("Most recent first", "cda", "")},
		"fifo":  {fact("Oldest load first", "bcd", "")},
		"lifo":  {fact("Oldest load first", "abc", "")},
		"lfu":   {fact("Count", "dac", "122")},
		"sieve": {fact("Bit, oldest first", "acd", "010"), fact("Hand", "c", "")},
		"clock": {fact("Bit", "adc", "001"), fact("Hand", "c", "")},
	} {
		h := history(t, run(t, named(t, name), testtrace.Parse(t, "abcadc"), 3, paging.Options{}))
		if got := h.Steps[5].State; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}
