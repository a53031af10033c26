package hugepage

import (
	"os"
	"strconv"
	"strings"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

const pageSize = 2 << 20

// allowed reads the system's setting itself, because MADV_COLLAPSE ignores it.
var allowed = sync.OnceValue(func() bool {
	setting, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // where it is hidden, the kernel decides
	return !strings.Contains(string(setting), "[never]") && !disabledBy(os.Getenv("GODEBUG"))
})

// disabledBy reads a GODEBUG as the runtime does: the last valid setting counts.
func disabledBy(godebug string) (disabled bool) {
	for setting := range strings.SplitSeq(godebug, ",") {
		if value, ok := strings.CutPrefix(setting, "disablethp="); ok {
			if n, err := strconv.Atoi(value); err == nil {
				disabled = n != 0
			}
		}
	}
	return disabled
}

// prepare puts zeroed memory on huge pages.
func prepare(b []byte) {
	if b = wholePages(b); len(b) == 0 {
		return
	}
	if ownHeap.Load() {
		_ = unix.Madvise(b, unix.MADV_HUGEPAGE) // a refusal costs only speed
		return
	}
	// The kernel collapses only a huge page of which some part is resident.
	for i := 0; i < len(b); i += pageSize {
		b[i] = 0
	}
	collapse(b)
}

func collapse(b []byte) {
	if b = wholePages(b); len(b) > 0 {
		_ = unix.Madvise(b, unix.MADV_COLLAPSE) // a refusal costs only speed
	}
}

// wholePages returns the part of b that may lie on huge pages.
func wholePages(b []byte) []byte {
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(b))) % pageSize)
	if size := (len(b) - skip) / pageSize * pageSize; size > 0 && allowed() {
		return b[skip : skip+size]
	}
	return nil
}
