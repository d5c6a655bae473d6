package tracefile

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
)

// Exercises often put the number of requests, or the size of the cache, above or below the ids.

// numbersAboveIDs finds a count or a cache size on short lines above long ones, or a number above names.
func (s shape) numbersAboveIDs() *doubt {
	leading := 0
	for top := 1; top <= 3 && top < len(s.lines); top++ {
		words := s.lines[top-1]
		if len(words) == 0 || len(words) > 3 || !all(words, isDigits) {
			return nil
		}
		leading += len(words)
		below := s.lines[top:max(len(s.lines)-1, top+1)] // the last of several lines may be short
		lengths := lengthsOf(below)
		isWrapped := slices.Min(lengths) >= 5 && 2*slices.Max(lengths) <= 3*slices.Min(lengths)
		isSize := len(words) <= 2 && string(words[0]) != "0"
		areNames := len(s.words) >= leading+3 && !slices.ContainsFunc(s.words[leading:], isInteger) &&
			!all(s.words[leading:], func(word []byte) bool { return len(word) > 1 && isNumeral(word) })
		if isSize && isWrapped || areNames {
			return &doubt{reason: "is unlike the lines below it, and may be a count or a cache size",
				candidates: countCandidates(leading)}
		}
	}
	return nil
}

func lengthsOf(lines [][][]byte) (lengths []int) {
	for _, words := range lines {
		lengths = append(lengths, len(words))
	}
	return lengths
}

func countCandidates(numbers int) []candidate {
	return []candidate{
		{"--format text --skip " + strconv.Itoa(numbers), "the first numbers are not requests"},
		everyFieldAnID,
	}
}

// numberBelowIDs finds a lone number below one long line, if it is not among the ids of that line.
func (s shape) numberBelowIDs() *doubt {
	if !s.endsInLoneNumber() || s.occurrences(s.lines[1][0]) > 1 || !s.idsRecur() {
		return nil
	}
	return &doubt{line: 1, reason: "is unlike the line above it, and may be a count or a cache size",
		candidates: []candidate{
			{"--format text --limit " + strconv.Itoa(len(s.lines[0])), "the last number is not a request"},
			everyFieldAnID,
		}}
}

func (s shape) endsInLoneNumber() bool {
	return len(s.lines) == 2 && len(s.lines[0]) >= 5 && len(s.lines[1]) == 1 && isDigits(s.lines[1][0])
}

// endMark finds the -1 that ends a list in which nothing else is negative.
func (s shape) endMark() *doubt {
	last := len(s.words) - 1
	isNegative := func(word []byte) bool { return hasAt(word, 0, "-") }
	if last < 3 || len(s.rows) == sampleSize || string(s.words[last]) != "-1" || count(s.words, isNegative) > 1 {
		return nil
	}
	return &doubt{line: len(s.rows) - 1, reason: "ends in -1, which may mark the end of the list",
		candidates: []candidate{
			{"--format text --limit " + strconv.Itoa(last), "-1 is not a request"},
			everyFieldAnID,
		}}
}

// fewestCounted is the length below which a sequence of small ids often starts with its own count by chance.
const fewestCounted = 10

// checkCount refuses a list that begins with the number of its ids. It can be called only at the end.
func (s *list) checkCount(sample shape) error {
	const mostNumbers = 3
	for numbers := 1; numbers <= mostNumbers && numbers < len(sample.words); numbers++ {
		leading := sample.words[:numbers]
		if !all(leading, isDigits) || sample.countsDown() {
			return nil
		}
		rest := s.out.seen() - uint64(numbers)
		written := strconv.AppendUint(nil, rest, 10)
		if rest < 4 || !slices.ContainsFunc(leading, func(word []byte) bool { return bytes.Equal(word, written) }) {
			continue
		}
		isLong := rest >= fewestCounted
		fillsFirstLine := len(sample.lines) > 1 && len(sample.lines[0]) == numbers
		isUnique := sample.occurrences(written) == 1
		line := sample.rows[sample.lineWith(func(word []byte) bool { return bytes.Equal(word, written) })].number
		if fillsFirstLine && (isLong || isUnique) || isLong && isUnique && sample.idsRecur() {
			reason := fmt.Sprintf("%s may be the count of the %d ids after it", quoted(written), rest)
			return s.errorAt(line, s.ambiguous(reason, countCandidates(numbers)...))
		}
		if fillsFirstLine {
			s.note("Line %d is taken as a request, though it equals the number of ids after it; "+
				"--header yes would skip it.", line)
		}
	}
	return nil
}

// noteUncheckedCount stands in for checkCount where --limit hides how many ids there are.
// It tells of a first number that could be their count, and is far from them all.
func (s *list) noteUncheckedCount(sample shape) {
	if s.Skip > 0 || len(sample.words) <= fewestCounted || len(sample.lines[0]) > 1 {
		return
	}
	first, isNumber := parseNumber(sample.words[0])
	rest := sample.words[1:]
	if !isNumber || first < uint64(len(rest)) {
		return
	}
	isNear := func(word []byte) bool {
		n, _ := parseNumber(word)
		return n/2 <= first && first/2 <= n
	}
	if !slices.ContainsFunc(rest, isNear) {
		s.note("Line %d is taken as a request, though it is unlike the ids after it. "+
			"If it is their count, pass --header yes.", s.start)
	}
}

// countsDown recognizes a scan such as 9, 8, 7, … 0, in which every id is the count of those after it.
func (s shape) countsDown() bool {
	first, _ := parseNumber(s.words[0])
	for i, word := range s.words[:min(len(s.words), 5)] {
		if string(word) != strconv.FormatUint(first-uint64(i), 10) {
			return false
		}
	}
	return true
}

// noteLoneNumbers tells of a first or last number that is read as a request, but has another use in some files.
func (s *list) noteLoneNumbers(sample shape) {
	if sample.endsInLoneNumber() {
		s.note("Line %d is taken as a request. If it is a cache size, remove it.", sample.rows[1].number)
	}
	startsWithZero := s.byLine && len(sample.words) > 2 && string(sample.words[0]) == "0"
	if startsWithZero && s.header == nil && s.hasExtension("csv") {
		s.note("Line %d is taken as a request. If it is the header 0 that pandas writes, pass --header yes.", s.start)
	}
}
