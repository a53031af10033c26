package builder

// How large the parts are. Each part costs every query one more search, so they
// are as large as memory allows, unless that would leave a worker idle.

const (
	// bytesPerByte is the memory that each byte of a part is allowed. Text and array
	// take 5, and the sorter a third of one more. A contrived text can have the
	// sorter take 4.5, and documents that hold zero bytes take 2 more.
	bytesPerByte = 10

	// labelsPerByte is the number of bytes of labels that count as one of text. They
	// grow by appending, and must fit in what the text and the array leave.
	labelsPerByte = 2

	maxPart = 1 << 30 // well within entries of 32 bits

	// leastWorkerMemory keeps many workers from making the parts tiny.
	leastWorkerMemory = 4 << 20 * bytesPerByte

	// leastShare is the smallest part that is made only to keep a worker busy.
	leastShare = 8 << 20
)

// MinPart is the size of a part however little memory there is. Tests lower it.
var MinPart = 4096

// A plan divides memory among workers, and text among parts.
type plan struct {
	workers  int
	capacity int   // of a part, in bytes of text
	size     int64 // of the whole text, as far as it was known at the start
}

func newPlan(memory int64, workers int, size int64) plan {
	workers = int(max(min(int64(workers), max(memory/leastWorkerMemory, 2)), 1))
	capacity := min(memory/int64(workers)/bytesPerByte, maxPart)
	return plan{workers: workers, capacity: max(int(capacity), MinPart), size: size}
}

// partSize returns how much text goes into the part that follows so many bytes.
func (p plan) partSize(done int64) int {
	capacity, workers := int64(p.capacity), int64(p.workers)
	if workers == 1 {
		return p.capacity
	}
	// With no end in sight, parts grow with the text, so that the last is a modest share of it.
	share := done / workers
	if done < p.size {
		// Otherwise they are equal, and fill whole rounds of the workers.
		least := (p.size-1)/capacity + 1
		parts := max(least, min((least+workers-1)/workers*workers, p.size/leastShare))
		share = p.size/parts + p.size/parts/256
	}
	return int(min(max(share, leastShare), capacity))
}
