package tracefile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pagelab-project/pagelab/paging/internal/suggest"
	"github.com/pagelab-project/pagelab/paging/words"
)

// Options say how to read a file. The zero value works out all that it can, and keeps only the ids.
// Each field is the flag of the same name; see [Options.Register].
// A column is a name from the header, or a number from 1.
type Options struct {
	Format     string // such as text, csv, msr, twitter or oracleGeneral; docs/formats.md has them all
	Column     string // the column of ids; "a,b" makes an id of several columns
	Header     string // "yes" or "no": whether the first row names the columns
	Names      bool   // ids are compared as text, even where they look like numbers
	PageSize   int    // ids are offsets, and a page has this many bytes
	OffsetUnit int    // the bytes in one unit of an offset; 0 means 1
	SizeColumn string // the column of bytes: with PageSize an I/O's length, and otherwise with Sizes an object's size
	DataOnly   bool   // leave out the instruction fetches of lackey and dinero
	Skip       int    // requests to leave out at the start
	Limit      int    // the most requests to read after those; 0 means all
	Only       string // "reads" or "writes": the kind of request to keep
	Sheet      string // the sheet of an xlsx workbook: a name, or a number from 1

	// These four fill the trace's Details with what the file gives. What it does not give stays nil.
	Sizes      bool // keep each object's size; where ids are offsets, every page has the size PageSize
	Times      bool // keep the times and TTLs of a format that has them, and the operations, which renew a TTL
	TTLs       bool // as Times, but only for a format that has TTLs
	Operations bool // keep the writes and deletes of a format that has them

	// Each of these columns of a table fills its part of the trace's Details.
	TimeColumn       string        // numbers of TimeUnit, or ISO 8601 dates
	TimeUnit         time.Duration // 0 means a second
	TTLColumn        string        // seconds
	OpColumn         string        // words such as get, set and delete
	CostColumn       string        // whole numbers
	PredictionColumn string        // the step, from 1, of the page's next request
}

var formats = []string{
	"text", "lines", "csv", "tsv", "json", "jsonl", "parquet", "xlsx",
	"msr", "alibaba", "spc", "tencent", "blkparse", "vscsi", "lis",
	"twitter", "meta", "accesslog", "redis", "mooncake", "oracleGeneral",
	"address", "lackey", "dinero", "u32le", "u32be", "u64le", "u64be",
}

var formatAliases = map[string]string{
	"auto": "", "txt": "text", "arc": "lis", "valgrind": "lackey", "din": "dinero", "ndjson": "jsonl", "umass": "spc",
}

// normalize checks what needs no file, and spells Format, Header and Only one way.
func (o *Options) normalize() error {
	if alias, found := formatAliases[strings.ToLower(o.Format)]; found {
		o.Format = alias
	}
	if i := slices.IndexFunc(formats, func(f string) bool { return strings.EqualFold(f, o.Format) }); i >= 0 {
		o.Format = formats[i]
	} else if o.Format != "" {
		return suggest.Unknown("format", o.Format, formats)
	}
	o.Header = strings.ToLower(o.Header)
	o.Only = strings.ToLower(o.Only)
	switch {
	case o.Header != "" && o.Header != "yes" && o.Header != "no":
		return fmt.Errorf("--header is yes or no, not %q", o.Header)
	case o.Only != "" && o.Only != "reads" && o.Only != "writes":
		return fmt.Errorf("--only is reads or writes, not %q", o.Only)
	case min(o.PageSize, o.OffsetUnit, o.Skip, o.Limit) < 0 || o.TimeUnit < 0:
		return errors.New("--page-size, --offset-unit, --skip, --limit and --time-unit cannot be negative")
	case o.PageSize == 0 && o.SizeColumn != "" && !o.Sizes:
		return errors.New("--size-column has two uses. If the ids name objects, pass --capacity in place of -k. " +
			"Only if they are offsets on a disk, add --page-size to split each I/O into pages")
	case o.PageSize == 0 && o.OffsetUnit != 0:
		return errors.New("--offset-unit turns offsets into pages: add --page-size, such as --page-size 4096")
	case o.PageSize != 0 && o.Names:
		return errors.New("--page-size needs ids that are numbers, and --names reads them as text: give only one")
	case o.TimeUnit != 0 && o.TimeColumn == "":
		return errors.New("--time-unit is the unit of a column: add --time-column")
	}
	return nil
}

// namesDetailColumn reports whether a column other than that of the ids is named.
func (o *Options) namesDetailColumn() bool {
	return o.SizeColumn+o.TimeColumn+o.TTLColumn+o.OpColumn+o.CostColumn+o.PredictionColumn != ""
}

// namesColumn reports whether any column is named, which makes the file a table.
func (o *Options) namesColumn() bool { return o.Column != "" || o.namesDetailColumn() }

// wantedDetails returns the details that are kept if the file gives them.
func (o *Options) wantedDetails() (wanted detailSet) {
	for kind, asked := range map[detailSet]bool{
		sizeDetail:       o.Sizes,
		timeDetail:       o.Times || o.TimeColumn != "" || o.TTLColumn != "",
		ttlDetail:        o.Times || o.TTLColumn != "",
		operationDetail:  o.Operations || o.OpColumn != "" || o.Times || o.TTLColumn != "",
		costDetail:       o.CostColumn != "",
		predictionDetail: o.PredictionColumn != "",
	} {
		if asked {
			wanted |= kind
		}
	}
	return wanted
}

// useFormat records the format and the details that it gives, and sets up the stream.
// It refuses any option that the format would ignore; takes lists the others.
func (l *loader) useFormat(format string, gives detailSet, takes ...string) error {
	l.source.Format = format
	for _, option := range []struct {
		name  string
		given bool
	}{
		{"column", l.Column != ""}, {"header", l.Header != ""}, {"names", l.Names}, {"sheet", l.Sheet != ""},
		{"page-size", l.PageSize != 0}, {"offset-unit", l.OffsetUnit != 0}, {"data-only", l.DataOnly},
		{"size-column", l.SizeColumn != ""}, {"time-column", l.TimeColumn != ""}, {"ttl-column", l.TTLColumn != ""},
		{"op-column", l.OpColumn != ""}, {"cost-column", l.CostColumn != ""},
		{"prediction-column", l.PredictionColumn != ""},
	} {
		if option.given && !slices.Contains(takes, option.name) {
			return fmt.Errorf("--%s does not apply to the format %s: leave it out, or give another --format",
				option.name, format)
		}
	}
	if l.Only != "" && !gives.has(operationDetail) {
		return errors.New("--only needs to know reads from writes, and this file does not tell them apart: " +
			"in a table, name the column with --op-column")
	}
	if l.PageSize > 0 {
		l.out.pageSize = uint64(l.PageSize)
		l.out.unit = uint64(max(l.OffsetUnit, 1))
		l.note("A page is %s.", words.Count(l.PageSize, "byte"))
		gives |= sizeDetail
	}
	l.out.kept = gives & l.wantedDetails()
	if l.TTLs && gives.has(ttlDetail) {
		l.out.kept |= gives & (timeDetail | ttlDetail)
	}
	return nil
}
