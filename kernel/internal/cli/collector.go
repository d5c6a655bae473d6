package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// delayFirstCollection lets the heap reach about 64 MB before garbage is collected. While a trace's tables
// grow, each collection finds little and holds up every stage of reading. A memory limit still applies.
var delayFirstCollection = sync.OnceFunc(func() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const percent = 1600 // of the runtime's least heap, 4 MB
	usual := debug.SetGCPercent(percent)
	runtime.AddCleanup(new([16]*byte), func(usual int) { debug.SetGCPercent(usual) }, usual)
})
