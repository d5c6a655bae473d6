package main

import (
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"
)

// threads times one run on one thread and on two. It also finds the floor for two threads: the time to start,
// and half of the rest of two one-thread runs that share the machine.
//
// It gives medians beside best times, since on a shared machine one core is undisturbed more often than two are.
func (b *bench) threads() error {
	fmt.Println("| one run | 1 thread | 2 threads | ratio | ratio of the best | start | floor |")
	fmt.Println("|---|--:|--:|--:|--:|--:|--:|")
	for _, file := range []string{"zipf.oracleGeneral", "zipf.txt", "zipf.oracleGeneral.zst"} {
		args := job{file: b.file(file), policies: "lru", sizes: b.sizes(100)}.args()
		turns, err := inTurns(25, 25,
			func() (measurement, error) { return pagelab(1, nil, args...) },
			func() (measurement, error) { return pagelab(2, nil, args...) },
			func() (measurement, error) { return pagelab(2, nil, slices.Concat(args, []string{"--limit", "2"})...) },
			func() (measurement, error) { return twoAtOnce(args) })
		if err != nil {
			return err
		}
		one, two, start, pair := median(turns[0]), median(turns[1]), median(turns[2]), median(turns[3])
		fmt.Printf("| LRU on %s | %.3f s | %.3f s | %.2f× | %.2f× | %.3f s | %.3f s |\n", file,
			one, two, one/two, turns[0][0].Seconds/turns[1][0].Seconds, start, start+(pair-start)/2)
	}
	return nil
}

// twoAtOnce returns the mean time of two one-thread runs that start together.
func twoAtOnce(args []string) (measurement, error) {
	var group errgroup.Group
	var runs [2]measurement
	for i := range runs {
		group.Go(func() (err error) {
			runs[i], err = pagelab(1, nil, slices.Clone(args)...)
			return err
		})
	}
	err := group.Wait()
	return measurement{Seconds: (runs[0].Seconds + runs[1].Seconds) / 2}, err
}

func median(fastestFirst []measurement) float64 { return fastestFirst[len(fastestFirst)/2].Seconds }
