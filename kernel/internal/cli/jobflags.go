package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/pagelab-project/pagelab/kernel/internal/simulate"
	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/policy"
	"github.com/pagelab-project/pagelab/paging/predict"
	"github.com/pagelab-project/pagelab/paging/words"
)

// jobFlags are the flags that sim, curve and report share.
type jobFlags struct {
	*traceFlags
	job                simulate.Job
	frames, capacities []simulate.Amount
}

func defineJobFlags(flags *pflag.FlagSet) *jobFlags {
	f := &jobFlags{traceFlags: defineTraceFlags(flags)}
	flags.FuncP("frames", "k", "cache `sizes` in pages, such as 100,1000,10k or the range 1..64",
		eachListed(f.addFrames))
	flags.Func("capacity", "cache `sizes` in bytes, such as 64MiB,1GiB, or as shares of the footprint, such as 1%,10%",
		eachListed(f.addCapacity))
	flags.FuncP("policies", "p", "the `policies`, or all: "+strings.Join(policy.AllNames(), ", ")+
		"; lru+tinylfu adds an admission, and lfu/lru follows the better of two", eachListed(f.addPolicy))
	flags.Func("seed", "a `number` that fixes the coins of policies, noise and samples (default 0)", f.setSeed)
	flags.Func("warmup", "serve the first `n` requests without counting them, such as 1M or 20%", f.setWarmup)
	flags.Func("ttl", "the `time` after which an object with no TTL of its own expires, such as 90s or 5m", f.setTTL)
	flags.BoolVar(&f.job.IgnoreTTL, "ignore-ttl", false, "let nothing expire, though the trace has TTLs")
	flags.StringVar(&f.job.Predictor, "predict", "", "the `predictor`: "+strings.Join(predict.Names(), ", "))
	flags.Func("memory", "use at most about this many `bytes` of memory, such as 4GiB", setMemoryLimit)
	return f
}

func (f *jobFlags) defineSample(flags *pflag.FlagSet) {
	flags.Func("sample", "estimate from this `share` of the pages, such as 0.01 or 1%, or auto for fixed memory",
		f.setSample)
}

// finish checks the flags against each other, and returns the job.
func (f *jobFlags) finish(ctx context.Context) (*simulate.Job, error) {
	j := &f.job
	if !j.Sampled { // its many short runs are quicker in memory that is used again
		delayFirstCollection()
	}
	j.Read = f.Options
	j.NeedsTrace = f.drawsFigure()
	j.BySize = j.BySize || len(f.capacities) > 0
	j.Sizes = append(f.frames, f.capacities...)
	switch {
	case len(f.frames) > 0 && j.BySize:
		return nil, usagef("-k counts pages and --capacity counts bytes: give one of them")
	case len(f.frames) > 0 && f.SizeColumn != "" && f.PageSize == 0:
		return nil, usagef("-k counts pages, so --size-column would be ignored. If the ids name objects, " +
			"pass --capacity in place of -k. Only if they are offsets on a disk, add --page-size")
	case j.IgnoreTTL && (j.TTL > 0 || f.TTLColumn != ""):
		return nil, usagef("--ignore-ttl lets nothing expire: leave out --ttl and --ttl-column")
	case j.Predictor != "" && f.PredictionColumn != "":
		return nil, usagef("give --predict or --prediction-column, not both")
	case j.Sampled && (j.Predictor != "" || j.Warmup.Share > 0):
		return nil, usagef("--sample takes no predictions, and a warm-up only as a number of requests")
	}
	if len(j.Algorithms) == 0 {
		j.Algorithms = []paging.Algorithm{policy.LRU(), policy.FF()}
		if j.BySize {
			j.Algorithms = []paging.Algorithm{policy.LRU(), policy.GDSF()}
		}
	}
	return j, j.Check(ctx)
}

// eachListed calls add for each item of a flag's comma-separated value.
func eachListed(add func(string) error) func(string) error {
	return func(list string) error {
		items := strings.Fields(strings.ReplaceAll(list, ",", " "))
		if len(items) == 0 {
			return errors.New("the list is empty")
		}
		for _, item := range items {
			if err := add(item); err != nil {
				return err
			}
		}
		return nil
	}
}

func (f *jobFlags) addFrames(item string) error {
	const most = 100_000
	from, to, isRange := strings.Cut(item, "..")
	if !isRange {
		to = from
	}
	first, err := parseSize(from)
	if err != nil {
		return err
	}
	last, err := parseSize(to)
	if err != nil {
		return err
	}
	if last < first || len(f.frames)+last-first >= most {
		return fmt.Errorf("a range goes upwards, and there may be %d sizes in all; "+
			"pagelab curve --all gives LRU and FF at every size", most)
	}
	for k := first; k <= last; k++ {
		f.frames = append(f.frames, simulate.Amount{Count: k})
	}
	return nil
}

func parseSize(text string) (int, error) {
	digits := strings.NewReplacer("_", "", "k", "000", "K", "000", "M", "000000").Replace(text)
	k, err := strconv.Atoi(digits)
	switch {
	case len(text) > 1 && text[0] == '0':
		return 0, fmt.Errorf("%s starts with a zero: commas separate sizes, so write a thousand as 1000 or 1k", text)
	case err != nil || strings.ContainsAny(text[:len(text)-1], "kKM"):
		return 0, fmt.Errorf("%q is not a number of pages, such as 500, 10k or 2M: "+
			"for a cache of bytes, use --capacity", text)
	case k < 1 || k > math.MaxInt32:
		return 0, fmt.Errorf("a cache has 1 to %d frames", math.MaxInt32)
	}
	return k, nil
}

func (f *jobFlags) addCapacity(item string) error {
	var (
		amount simulate.Amount
		err    error
	)
	switch {
	case strings.HasSuffix(item, "%"):
		amount.Share, err = parseShare(item)
	case len(item) > 1 && item[0] == '0' && item[1] != '.':
		err = fmt.Errorf("%s starts with a zero: commas separate sizes, so write a thousand as 1000", item)
	default:
		amount.Count, err = words.ParseBytes(item)
	}
	f.capacities = append(f.capacities, amount)
	return err
}

// parseShare reads 0.05 or 5%.
func parseShare(text string) (float64, error) {
	share, err := strconv.ParseFloat(strings.Replace(text, "%", "e-2", 1), 64)
	if err != nil || !(share > 0 && share <= 1) {
		return 0, errors.New("give a share above 0 and up to 1, such as 0.05 or 5%")
	}
	return share, nil
}

func (f *jobFlags) addPolicy(name string) error {
	names := []string{name}
	if strings.EqualFold(name, "all") {
		names = policy.PracticalNames()
	}
	for _, name := range names {
		a, err := policy.ByName(name)
		if err != nil {
			return err
		}
		f.job.Algorithms = append(f.job.Algorithms, a)
	}
	return nil
}

func (f *jobFlags) setSeed(text string) (err error) {
	f.job.Seed, err = strconv.ParseInt(text, 10, 64)
	if err != nil {
		return errors.New("give a whole number")
	}
	return nil
}

func (f *jobFlags) setWarmup(text string) error {
	digits := strings.NewReplacer("_", "", "k", "e3", "K", "e3", "M", "e6", "G", "e9", "%", "e-2").Replace(text)
	n, err := strconv.ParseFloat(digits, 64)
	switch {
	case err == nil && n >= 0 && n < 1:
		f.job.Warmup = simulate.Amount{Share: n}
	case err == nil && n >= 1 && n < 1e15 && n == math.Trunc(n) && !strings.Contains(text, "%"):
		f.job.Warmup = simulate.Amount{Count: int(n)}
	default:
		return errors.New("give a number of requests such as 5000 or 1M, or a share below 100%")
	}
	return nil
}

func (f *jobFlags) setTTL(text string) error {
	ttl, err := time.ParseDuration(text)
	if err != nil {
		ttl, err = time.ParseDuration(text + "s")
	}
	if days, inDays := strings.CutSuffix(text, "d"); inDays {
		ttl, err = time.ParseDuration(days + "h")
		ttl = 24 * min(ttl, math.MaxInt64/24)
	}
	if err != nil || ttl <= 0 {
		return errors.New("give a time above 0, such as 90s, 5m, 2h or 7d; a bare number is of seconds")
	}
	f.job.TTL = ttl
	return nil
}

func (f *jobFlags) setSample(text string) (err error) {
	f.job.Sampled = true
	if !strings.EqualFold(text, "auto") {
		f.job.Rate, err = parseShare(text)
	}
	return err
}

func setMemoryLimit(text string) error {
	const least = 32 << 20
	bytes, err := words.ParseBytes(text)
	if err != nil {
		return err
	}
	if bytes < least {
		return errors.New("give at least " + words.Bytes(least))
	}
	debug.SetMemoryLimit(int64(bytes))
	return nil
}
