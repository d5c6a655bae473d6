package tracefile

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pagelab-project/pagelab/paging/tracefile/internal/vector"
)

// A list is a text file that holds nothing but ids.
type list struct {
	*loader
	byLine    bool   // a whole line is one id
	bracketed bool   // the ids are in brackets, as Python or JSON prints them
	closed    bool   // a closing bracket has been met
	start     int    // the number of the first line of ids
	header    []byte // which is skipped where it is repeated
	footer    footer
	ids       [][]byte
}

func (l *loader) readList(rows []row) error {
	if err := l.useFormat("text", 0, "header", "names", "page-size", "offset-unit"); err != nil {
		return err
	}
	s := &list{loader: l, bracketed: opensList(trim(rows[0].text))}
	rows, err := s.skipHeadings(rows)
	if err != nil {
		return err
	}
	s.bracketed = opensList(trim(rows[0].text)) || s.bracketed
	sample := s.shapeOf(rows)
	s.byLine = l.Format == "lines" || s.hasOneIDPerLine(rows)
	mustBeCertain := l.Format == ""
	if mustBeCertain {
		if err := s.checkShape(sample); err != nil {
			return err
		}
	}
	if s.byLine {
		l.source.Format = "text, one id a line"
		sample = s.shapeOf(rows)
	}
	l.chooseIDKind(sample.words)
	s.footer = footer{loader: l, take: s.addAll, certain: totalsStandOut(sample.words)}
	l.out.begin(l.in.estimateLines())
	mayHoldCount := mustBeCertain && !s.bracketed && l.Header == ""
	err = l.placeLongLine(l.in.each(s.cut, s.parse))
	if mayHoldCount && errors.Is(err, errLimitReached) {
		s.noteUncheckedCount(sample)
	}
	if err != nil {
		return err
	}
	if err := s.footer.finish(); err != nil {
		return err
	}
	switch {
	case mustBeCertain && s.bracketed && !s.closed:
		return errors.New("the list has no closing bracket, so the file may be truncated: " +
			"copy it again, or pass --format text to read it as it is")
	case mayHoldCount:
		s.noteLoneNumbers(sample)
		return s.checkCount(sample)
	}
	return nil
}

func (s *list) shapeOf(rows []row) shape {
	sample := shape{rows: rows, lines: make([][][]byte, 0, len(rows)), words: make([][]byte, 0, len(rows))}
	for _, r := range rows {
		sample.words = append(sample.words, s.split(r.text)...)
		sample.lines = append(sample.lines, sample.words[len(sample.words)-len(s.ids):])
	}
	return sample
}

func isOpening(r rune) bool { return r == '[' || r == '(' || r == '{' }
func isClosing(r rune) bool { return r == ']' || r == ')' || r == '}' }

// opensList tells "[1, 2" and "(a, b)" from an id such as "[::1]:80".
func opensList(line []byte) bool {
	if len(line) == 0 || !isOpening(rune(line[0])) {
		return false
	}
	line = bytes.TrimRight(line, ",; ")
	return !bytes.ContainsFunc(line, isClosing) || isClosing(rune(line[len(line)-1]))
}

// hasOneIDPerLine reports whether the separators that some lines hold are
// better taken as part of an id, or as a fault.
func (s *list) hasOneIDPerLine(rows []row) bool {
	single := count(rows, func(r row) bool { return len(s.split(r.text)) == 1 })
	if all(rows, isURL) && single > 0 {
		return true
	}
	return s.Format == "" && !s.bracketed && len(rows) > 1 && 10*single >= 9*len(rows)
}

func isURL(r row) bool {
	line := unquote(trim(r.text))
	return (hasAt(line, 0, "/") || bytes.Contains(line, []byte("://"))) && !bytes.ContainsAny(line, " \t")
}

// split returns the ids on a line, until it is called again.
func (s *list) split(line []byte) [][]byte {
	s.ids = s.ids[:0]
	line = trim(line)
	if s.byLine {
		for i := 1; i < len(line); i++ {
			if line[i] == '#' && line[i-1] <= ' ' {
				line = line[:i]
			}
		}
		if id := unquote(trim(bytes.TrimRight(line, ",; \t"))); len(id) > 0 {
			s.ids = append(s.ids, id)
		}
		return s.ids
	}
	for len(line) > 0 && line[0] != '#' {
		end, size := s.endOfID(line)
		if id := unquote(line[:end]); len(id) > 0 && string(id) != "*" {
			s.ids = append(s.ids, id)
		}
		line = line[end+size:]
	}
	return s.ids
}

// oneArgument matches the end of an id such as np.int64(7), as Python prints it in a list.
var oneArgument = regexp.MustCompile(`^\([^\s,;()\[\]{}]+\)`)

// endOfID finds the first separator outside quotes, and gives its size.
func (s *list) endOfID(line []byte) (end, size int) {
	if line[0] == '"' || line[0] == '\'' && s.bracketed {
		end = bytes.IndexByte(line[1:], line[0]) + 1
	}
	for ; end < len(line); end += size {
		var r rune
		r, size = utf8.DecodeRune(line[end:])
		if s.bracketed && r == '(' && end > 0 && oneArgument.Match(line[end:]) {
			size = bytes.IndexByte(line[end:], ')') + 1
			continue
		}
		isBracket := s.bracketed && (isOpening(r) || isClosing(r))
		if isBracket {
			s.closed = isClosing(r)
		}
		if r == ',' || r == ';' || r == '，' || isInvisible(r) || isBracket {
			return end, size
		}
	}
	return end, 0
}

func unquote(id []byte) []byte {
	if n := len(id); n > 1 && id[0] == id[n-1] && (id[0] == '"' || id[0] == '\'') {
		return id[1 : n-1]
	}
	return id
}

func afterLastSeparator(data []byte) int { return bytes.LastIndexAny(data, " \t,;") + 1 }

// cut lets a line of separated ids be of any length.
func (s *list) cut(data []byte) int {
	end := afterLastNewline(data)
	if end == 0 && !s.byLine && len(data) > maxLine && bytes.IndexByte(data, '#') < 0 {
		return afterLastSeparator(data)
	}
	return end
}

func (s *list) parse(data []byte) (err error) {
	for len(data) > 0 {
		begun := false // whether ids were taken from this line already
		if s.idKind == numberIDs && s.position+1 >= s.start {
			data, begun, err = s.parseDecimals(data)
			if err != nil {
				return s.errorAt(s.position+1, err)
			}
		}
		line, rest := nextLine(data)
		s.position++
		if err := s.parseLine(line, begun); err != nil {
			return s.errorAt(s.position, err)
		}
		if len(rest) == 0 && data[len(data)-1] != '\n' {
			s.position-- // the line goes on in the next data
		}
		data = rest
	}
	return nil
}

// parseDecimals is the fast path. It takes decimal ids for as long as nothing
// but a plain separator follows each, and always leaves some data.
func (s *list) parseDecimals(data []byte) (rest []byte, begun bool, err error) {
	at := 0
	for out := s.out; len(data)-at > window+1; {
		if !begun && out.pageSize == 0 && out.kept == 0 {
			lines, next := vector.DecimalLines(data, at, out.room())
			if lines > 0 {
				s.position += lines
				at = next
				if err := out.filled(lines); err != nil {
					return nil, false, err
				}
				continue
			}
		}
		id, length := leadingDecimal((*[window]byte)(data[at:]))
		if length == 0 {
			break
		}
		end := at + length
		if data[end] == '\r' && data[end+1] == '\n' {
			end++
		}
		if data[end] != '\n' && (s.byLine || strings.IndexByte(" \t,;", data[end]) < 0) {
			break
		}
		if err := out.addNumber(id); err != nil {
			return nil, false, err
		}
		begun = data[end] != '\n'
		if !begun {
			s.position++
		}
		at = end + 1
	}
	return data[at:], begun, nil
}

func (s *list) parseLine(line []byte, begun bool) error {
	line = trim(line)
	if !begun && (isRemark(line) || s.position < s.start || bytes.Equal(line, s.header)) {
		s.source.Skipped++
		return nil
	}
	if s.byLine && s.idKind != numberIDs && len(s.footer.held) == 0 && isPlainKey(line) { // the fast path
		return s.addText(line)
	}
	ids := s.split(line)
	if s.idKind == numberIDs || !s.byLine || s.Format != "" || len(ids) == 0 {
		return s.addAll(ids)
	}
	if bytes.IndexByte(ids[0], ' ') >= 0 && !isTotalLabel(ids[0]) {
		s.tally(spacedIDs)
	}
	return s.footer.add(ids, ids[0])
}

// isPlainKey reports whether a line is a key such as user:12 and nothing else.
func isPlainKey(line []byte) bool {
	if len(line) == 0 || len(line) > maxLine {
		return false
	}
	last := line[len(line)-1]
	return '0' <= last && last <= '9' && !slices.ContainsFunc(line, func(c byte) bool { return c <= ' ' }) &&
		!isTotalLabel(line)
}

func (s *list) addAll(ids [][]byte) error {
	for _, id := range ids {
		if len(id) > maxLine {
			return errLongLine
		}
		if err := s.addText(id); err != nil {
			return err
		}
	}
	return nil
}
