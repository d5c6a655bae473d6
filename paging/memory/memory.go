// Package memory makes large arrays, and says how much memory the process can
// have, so that work too large for the machine is refused before the system kills it.
package memory

import (
	"runtime"
	"unsafe"
)

// Available returns how many bytes a use of memory can grow to, given that it
// holds some already. On Linux it heeds free memory, control groups and
// ulimit -v; on macOS and Windows it is the machine's memory, and in a browser 1 GiB.
func Available(held uint64) uint64 { return available(held) }

// Large is make([]T, n) for an array that is long, or is read at random. Where
// it can, it asks for huge pages, which spare most page faults and TLB misses.
func Large[T any](n int) []T {
	const hugePage, hasHugePages = 2 << 20, runtime.GOOS == "linux"
	var element T
	size := unsafe.Sizeof(element)
	if !hasHugePages || uintptr(n)*size < hugePage {
		array := make([]T, n)
		if hasHugePages {
			clear(array) // a page that is read before it is written costs Linux two faults
		}
		return array
	}
	// A huge page begins at a multiple of its size. What lies before that is never touched.
	room := make([]T, n+int(hugePage/size)+1)
	preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&room[0])), uintptr(len(room))*size))
	before := (-uintptr(unsafe.Pointer(&room[0]))%hugePage + size - 1) / size
	return room[before:][:n:n]
}
