package sample_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/curve"
	"github.com/pagelab-project/pagelab/paging/internal/testtrace"
	"github.com/pagelab-project/pagelab/paging/policy"
	"github.com/pagelab-project/pagelab/paging/sample"
	"github.com/pagelab-project/pagelab/paging/tracefile"
	"github.com/pagelab-project/pagelab/paging/workload"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sampleOf(t *testing.T, trace *paging.Trace, how tracefile.Sampling) *sample.Sample {
	ids := must(binary.Append(nil, binary.LittleEndian, trace.Requests()))
	file := tracefile.File{Path: "ids", Reader: bytes.NewReader(ids)}
	return must(file.Sample(t.Context(), tracefile.Options{Format: "u32le"}, how))
}

// checkAccuracy compares the curves of several samples with the exact ones, and logs how far they are off.
func checkAccuracy(t *testing.T, trace *paging.Trace, rate float64, seeds int64) {
	algorithms := []paging.Algorithm{policy.LRU(), policy.S3FIFO()}
	// The last of the sampled sizes is an estimate itself, and differs from seed to seed.
	sizes := must(sample.Misses(t.Context(), algorithms, sampleOf(t, trace, tracefile.Sampling{Rate: rate}), nil,
		paging.Options{})).Sizes
	exact := must(curve.Misses(t.Context(), algorithms, trace, sizes, paging.Options{}))
	var sum, worst, points, covered float64
	for seed := range seeds {
		s := sampleOf(t, trace, tracefile.Sampling{Rate: rate, Seed: seed})
		for i, estimates := range must(sample.Misses(t.Context(), algorithms, s, sizes, paging.Options{})).Estimates {
			for at, e := range estimates {
				off := math.Abs(e.MissRatio - exact.Curves[i].Points[at].MissRatio)
				sum += off
				worst = max(worst, off)
				points++
				if off <= e.MissError {
					covered++
				}
			}
		}
	}
	t.Logf("off by %.2f points on average and %.2f at worst; %.0f%% within the stated error",
		100*sum/points, 100*worst, 100*covered/points)
	if sum/points > 0.02 || covered/points < 0.85 {
		t.Error("the samples are further off than they should be")
	}
}

func TestSamplesOfSkewedWorkloads(t *testing.T) {
	for name, alpha := range map[string]float64{"mild": 0.8, "one page takes a quarter": 1.3} {
		t.Run(name, func(t *testing.T) {
			checkAccuracy(t, must(workload.Zipf(t.Context(), 50_000, 200_000, alpha, 1)), 0.1, 10)
		})
	}
}

func TestSamplesOfPublishedTraces(t *testing.T) {
	for file, format := range map[string]string{
		"OLTP.lis.zst": "", "cloudPhysicsIO.oracleGeneral.bin": "", "cache2k-web07.trace.xz": "u32be",
	} {
		t.Run(file, func(t *testing.T) {
			trace := must(tracefile.Load(t.Context(), testtrace.Published(t, file), tracefile.Options{Format: format}))
			checkAccuracy(t, trace, 0.1, 10)
		})
	}
}

func TestAnAutomaticSampleIsTheOneAtItsFinalRate(t *testing.T) {
	trace := must(workload.Uniform(t.Context(), 200_000, 300_000, 1))
	automatic := sampleOf(t, trace, tracefile.Sampling{Warmup: 1000})
	fixed := sampleOf(t, trace, tracefile.Sampling{Warmup: 1000, Rate: automatic.Rate})
	names := func(s *sample.Sample) []string { return s.Trace.Names(s.Trace.Requests()) }
	if automatic.Rate != 0.25 || automatic.Warmup != fixed.Warmup || !slices.Equal(names(automatic), names(fixed)) {
		t.Errorf("at rate %v it has %s, want %s", automatic.Rate, automatic.Trace, fixed.Trace)
	}
}

func TestASampleOfEverythingIsExact(t *testing.T) {
	trace := testtrace.Zipf(t, 5000, 300)
	s := sampleOf(t, trace, tracefile.Sampling{})
	c := must(sample.Misses(t.Context(), []paging.Algorithm{policy.FF()}, s, []int{7}, paging.Options{}))
	want := must(paging.Run(t.Context(), policy.FF(), trace, 7, paging.Options{}))
	if e := c.Estimates[0][0]; e.Misses != want.Misses || e.MissError != 0 {
		t.Errorf("got %+v, want %s", e, want)
	}
}

func TestSelectKeepsDeletesInTheirPlaces(t *testing.T) {
	all := paging.Part{Requests: []paging.Page{0, 1, 0, 1, 1}, Details: paging.Details{
		Sizes:   []int64{10, 11, 12, 13, 14},
		Deletes: []paging.Delete{{After: 1, Page: 0}, {After: 3, Page: 1}, {After: 5, Page: 1}},
	}}
	got, warmup := sample.Select(all, 3, []bool{false, true})
	if warmup != 1 || !slices.Equal(got.Details.Sizes, []int64{11, 13, 14}) ||
		!slices.Equal(got.Details.Deletes, []paging.Delete{{After: 1, Page: 1}, {After: 3, Page: 1}}) {
		t.Errorf("got %+v with a warm-up of %d", got, warmup)
	}
}
