package tracefile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
)

// accept decides whether a record is a request. If it is, its details go with the pages that are added next.
func (l *loader) accept(d details) bool {
	switch {
	case d.operation == opDelete:
		l.skipRecord(deletes)
		return false
	case l.Only == "reads" && d.operation == opWrite, l.Only == "writes" && d.operation == opRead:
		l.skipRecord(otherOperations)
		return false
	}
	if l.out.kept.has(timeDetail) {
		if !l.clock.started {
			l.clock = clock{started: true, first: d.time, latest: d.time}
		}
		if d.time < l.clock.latest {
			l.tally(backwardTimes)
		}
		l.clock.latest = max(l.clock.latest, d.time)
		d.time = l.clock.latest - l.clock.first
	}
	l.out.current = d
	return true
}

// addObject takes a record that stands for n requests of one object, or for its delete.
func (l *loader) addObject(id pageID, d details, n uint64) error {
	if l.accept(d) {
		if d.size == 0 && l.out.kept.has(sizeDetail) && l.PageSize == 0 {
			l.tally(unknownSizes)
		}
		return l.out.addRepeated(id, n)
	}
	if d.operation == opDelete && l.out.kept.has(operationDetail) && l.PageSize == 0 {
		return l.out.remove(id)
	}
	return nil
}

// addIO takes a record that stands for a request of each page that it touches.
func (l *loader) addIO(volume []byte, offset, length uint64, d details) error {
	if length == 0 && d.operation != opDelete {
		l.skipRecord(emptyRecords)
		return nil
	}
	if !l.accept(d) {
		return nil
	}
	return l.out.addBytes(volume, offset, length)
}

// An idKind says how the text of an id becomes a page.
type idKind int

const (
	numberIDs  idKind = iota // every id is a whole number
	nameIDs                  // ids are compared as text, except that 1.0 is 1
	literalIDs               // ids are compared as text
)

// areNumbers decides from a sample whether ids are numbers or names. A few
// words among numbers are more likely faults than pages, and are refused when
// they are met. Signed, longer and bare hexadecimal numbers are names.
func areNumbers(ids [][]byte) bool {
	numbers := count(ids, isWhole)
	mostlyWords := 2*numbers <= len(ids)
	otherNumbers := numbers < len(ids) && all(ids, isNumeral)
	return !mostlyWords && !otherNumbers
}

func (l *loader) chooseIDKind(ids [][]byte) {
	switch {
	case l.Names:
		l.idKind = literalIDs
	case l.PageSize != 0 || areNumbers(ids):
		l.idKind = numberIDs
		l.out.hex = slices.ContainsFunc(ids, hasHexPrefix)
		l.notePaddedNumber(ids)
	case slices.ContainsFunc(ids, mayHaveThousandsPoint):
		l.idKind = literalIDs
	default:
		l.idKind = nameIDs
		l.noteRespelledHex(ids)
		l.noteJoinedAddresses(ids)
	}
}

// isNumeral reports whether id is a number of any length or sign, in decimal or bare hexadecimal.
func isNumeral(id []byte) bool {
	digits := bytes.TrimPrefix(id, []byte("-"))
	return isInteger(id) || len(digits) > 0 && len(bytes.Trim(digits, "0123456789abcdefABCDEF")) == 0
}

// mayHaveThousandsPoint recognizes 2.345, beside which 1.000 may not be 1.
func mayHaveThousandsPoint(id []byte) bool {
	whole, fraction, found := cutFraction(id)
	return found && len(fraction) == 3 && isDigits(whole) && isDigits(fraction) && !isWhole(id)
}

func (l *loader) notePaddedNumber(ids [][]byte) {
	for _, id := range ids {
		if len(id) < 2 || id[0] != '0' || hasHexPrefix(id) {
			continue
		}
		if n, ok := parseNumber(id); ok {
			l.note("The id %s is read as the decimal number %d; --names would compare ids as text.", quoted(id), n)
			return
		}
	}
}

// addText adds a request for an id as it is written.
func (l *loader) addText(text []byte) error {
	id, err := l.parseID(text)
	if err != nil {
		return err
	}
	return l.out.add(id)
}

// parseID reads an id that is not empty. A name is valid until the next call.
func (l *loader) parseID(text []byte) (pageID, error) {
	if l.idKind == numberIDs {
		if n, ok := parseWhole(text); ok {
			return pageID{number: n}, nil
		}
	}
	if isMissingValue(text) && !l.Names {
		l.tally(missingValues)
	}
	if l.idKind != numberIDs && startsWithLetter(text) && !hasControl(text) { // the fast path
		return pageID{name: text}, nil
	}
	if err := checkName(text); err != nil {
		return pageID{}, err
	}
	switch {
	case l.idKind == literalIDs:
		return pageID{name: text}, nil
	case l.idKind == nameIDs:
		return pageID{name: l.withoutFraction(text)}, nil
	case l.PageSize != 0:
		return pageID{}, fmt.Errorf("%s is not an offset: --page-size needs whole numbers, in decimal or after 0x. "+
			"For bare hexadecimal addresses, pass --format address", quoted(text))
	}
	return pageID{}, notANumber(text)
}

func notANumber(text []byte) error {
	return fmt.Errorf("%s is not a whole number of up to 64 bits, as the other ids are. "+
		"Fix the line, or pass --names to read ids as text", quoted(text))
}

// isMissingValue recognizes what databases, spreadsheets and data frames write for a value that they lack.
func isMissingValue(text []byte) bool {
	switch string(text) {
	case "NULL", "null", `\N`, "NaN", "nan", "NA", "N/A", "n/a", "#N/A", "None", "<NA>":
		return true
	}
	return false
}

// checkName refuses the text of an id that has been damaged.
func checkName(text []byte) error {
	if hasControl(text) {
		return errBinaryInText
	}
	if isRounded(text) {
		return fmt.Errorf("the id %s was rounded when it was saved as a floating-point number, "+
			"so different pages may look alike: export the ids as integers or as text", quoted(text))
	}
	return nil
}

// withoutFraction rewrites a whole number such as -1.0 as -1, and leaves any other name as it is.
func (l *loader) withoutFraction(name []byte) []byte {
	digits, negative := bytes.CutPrefix(name, []byte("-"))
	n, ok := parseWholeFloat(digits)
	if !ok {
		return name
	}
	l.rewritten = l.rewritten[:0]
	if negative && n != 0 {
		l.rewritten = append(l.rewritten, '-')
	}
	l.rewritten = appendNumber(l.rewritten, n)
	return l.rewritten
}

var errBinaryInText = errors.New("there are binary bytes in the text: the file is damaged, or needs another --format")
