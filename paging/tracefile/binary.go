package tracefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
)

var binaryFormats = []string{"oracleGeneral", "vscsi", "u32le", "u32be", "u64le", "u64be"}

// An integerFormat is a file of nothing but ids.
type integerFormat struct {
	width     int // in bytes
	bigEndian bool
}

var integerFormats = map[string]integerFormat{
	"u32le": {width: 4},
	"u32be": {width: 4, bigEndian: true},
	"u64le": {width: 8},
	"u64be": {width: 8, bigEndian: true},
}

func (f integerFormat) id(record []byte) uint64 {
	switch {
	case f.width == 8 && !f.bigEndian:
		return binary.LittleEndian.Uint64(record)
	case f.width == 8:
		return binary.BigEndian.Uint64(record)
	case f.bigEndian:
		return uint64(binary.BigEndian.Uint32(record))
	}
	return uint64(binary.LittleEndian.Uint32(record))
}

func (l *loader) readBinary(format string) error {
	l.positionUnit = "record"
	switch format {
	case "oracleGeneral":
		return l.readOracleGeneral()
	case "vscsi":
		return l.readVSCSI()
	}
	if err := l.useFormat(format, 0, "page-size", "offset-unit"); err != nil {
		return err
	}
	if head := l.in.head; !isBinary(head) && bytes.Count(head, []byte("\n")) > len(head)/200+1 {
		l.note("The file looks like text, but was read as %s.", format)
	}
	f := integerFormats[format]
	return l.eachBlock(f.width, func(records []byte) error {
		if l.PageSize == 0 {
			return l.addIntegers(f, records)
		}
		for ; len(records) > 0; records = records[f.width:] {
			l.position++
			if err := l.out.addNumber(f.id(records)); err != nil {
				return err
			}
		}
		return nil
	})
}

// addIntegers is the quick way for integers that are pages already.
func (l *loader) addIntegers(f integerFormat, records []byte) error {
	for len(records) > 0 {
		room := l.out.room()
		room = room[:min(len(room), len(records)/f.width)]
		for i := range room {
			room[i] = f.id(records[i*f.width:])
		}
		l.position += len(room)
		records = records[len(room)*f.width:]
		if err := l.out.filled(len(room)); err != nil {
			return err
		}
	}
	return nil
}

// eachBlock hands parse the content in blocks of whole records of this size.
// parse advances the position, which is put on an error.
func (l *loader) eachBlock(size int, parse func(records []byte) error) error {
	records := uint64(l.in.plainSize()) / uint64(size)
	if err := l.out.sink.checkRoom(l.out.wanted(records), 0); err != nil {
		return err
	}
	l.out.begin(records)
	wholeRecords := func(data []byte) int { return len(data) - len(data)%size }
	return l.in.each(wholeRecords, func(data []byte) error {
		if err := parse(data[:wholeRecords(data)]); err != nil {
			return l.errorAt(l.position, err)
		}
		if left := len(data) % size; left > 0 {
			return fmt.Errorf("record %d, at byte %d, is truncated: it has %d of the %d bytes of %s. "+
				"Check the --format, or copy the file again",
				l.position+1, l.position*size, left, size, l.source.Format)
		}
		return nil
	})
}

// detectBinaryFormat names the format of binary content if the file's name or the
// records prove it. Raw integers prove nothing about their width or order.
func (l *loader) detectBinaryFormat() (string, error) {
	for _, format := range binaryFormats {
		if l.hasExtension(format) {
			return format, nil
		}
	}
	head := l.in.head
	switch {
	case oracleRecords(head).pointAhead():
		return "oracleGeneral", nil
	case isVSCSI(head):
		return "vscsi", nil
	}
	var choices strings.Builder
	offer := func(format string, size int, id func(record []byte) uint64) {
		var ids []string
		for data := head; len(data) >= size && len(ids) < 4; data = data[size:] {
			ids = append(ids, fmt.Sprint(id(data)))
		}
		fmt.Fprintf(&choices, "\n  --format %-13s  %s", format, strings.Join(ids, ", "))
	}
	if len(head) >= oracleSize && oracleRecords(head).check() == nil {
		offer("oracleGeneral", oracleSize, func(record []byte) uint64 { return oracleRecords(record).id(0) })
	}
	for _, format := range binaryFormats {
		if f, found := integerFormats[format]; found {
			offer(format, f.width, f.id)
		}
	}
	return "", errors.New("the content is binary, and does not show its format. " +
		"Choose one; each is shown with its first ids:" + choices.String())
}
