package tracefile

import (
	"bytes"
	"slices"
)

// Hexadecimal numbers with no 0x are compared as text. These notices tell where that may split one page in two.

// noteRespelledHex finds "1a2f" beside "1A2F" or "001a2f".
func (l *loader) noteRespelledHex(ids [][]byte) {
	if !all(ids, isNumeral) {
		return
	}
	spellings := map[uint64][]byte{}
	for _, id := range ids {
		n, ok := parseHex(id)
		if other := spellings[n]; ok && other != nil && !bytes.Equal(id, other) && max(len(id), len(other)) > 1 {
			l.note("The ids %s and %s are read as different pages. If they are one hexadecimal number, "+
				"write 0x before every id.", quoted(other), quoted(id))
			return
		}
		if ok {
			spellings[n] = id
		}
	}
}

// noteJoinedAddresses finds "0x4005d0:0x7ffc3a10", in which the first address may be that of the instruction.
func (l *loader) noteJoinedAddresses(ids [][]byte) {
	isAddress := func(word []byte) bool {
		_, ok := parseHex(word)
		return ok && len(word) >= 6
	}
	isPair := func(id []byte) bool {
		first, second, _ := bytes.Cut(id, []byte(":"))
		return isAddress(first) && isAddress(second) && (!isDigits(first) || !isDigits(second))
	}
	if 2*count(ids, isPair) > len(ids) {
		l.note("Ids such as %s are read whole. If they are a program counter and an address, "+
			"keep only the address, and pass --page-size.", quoted(ids[slices.IndexFunc(ids, isPair)]))
	}
}
