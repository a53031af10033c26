package grep

import "runtime"

// A crew has a helper for each core. Helpers read and scan the blocks of a large
// file side by side, and its reporter then only takes them in order.
type crew struct {
	idle chan *helper
	jobs chan job // the files that wait for a core
}

// A helper owns a few buffers. It has one in hand before it claims a block, so
// the block that the reporter waits for never waits for memory.
type helper struct {
	free chan *buffers
	made int
}

const (
	buffersEach = 4
	blocksAhead = 1024 // of the reporter; most hold only a count
)

// newCrew returns nil for one core.
func newCrew(cores int, jobs chan job) *crew {
	if cores == 1 {
		return nil
	}
	c := &crew{idle: make(chan *helper, cores), jobs: jobs}
	for range cores {
		c.idle <- &helper{free: make(chan *buffers, buffersEach)}
	}
	return c
}

// isWanted reports whether a file should get help after some blocks. While other
// files wait, the cores have work, unless this one is so long that it holds up their output.
func (c *crew) isWanted(blocks int) bool {
	const large, huge = 2, 64
	return c != nil && (blocks >= large && len(c.jobs) == 0 || blocks >= huge)
}

// handOver leaves the rest of the file to helpers, if one is idle.
func (src *source) handOver(c *crew) {
	select {
	case h := <-c.idle:
		src.crew, src.hired = c, make(chan *helper, cap(c.idle))
		src.ahead, src.closing = make(chan *block, blocksAhead), make(chan struct{})
		src.hire(h)
	default:
	}
}

func (src *source) hire(h *helper) {
	src.hired <- h
	src.working.Go(func() {
		for src.help(h) {
		}
	})
}

// help scans a block, and reports whether there was one.
func (src *source) help(h *helper) bool {
	if len(h.free) == 0 && h.made < buffersEach {
		h.free <- newBuffers()
		h.made++
	}
	b := &block{scanned: make(chan struct{}), home: h.free}
	select {
	case b.buffers = <-h.free:
	case <-src.closing:
		return false
	}
	if !src.enqueue(b) {
		b.release()
		return false
	}
	if b.err == nil {
		select {
		case another := <-src.crew.idle:
			src.hire(another)
		default:
		}
	}
	src.load(b)
	keepsBuffers := src.needsText(b)
	if !keepsBuffers {
		b.release()
	}
	if close(b.scanned); keepsBuffers {
		runtime.Gosched() // so that the reporter takes the text while it is in this core's cache
	}
	return true
}

// enqueue claims b and queues it for the reporter, unless the file is over.
func (src *source) enqueue(b *block) bool {
	src.mu.Lock()
	defer src.mu.Unlock()
	select {
	case <-src.closing:
		return false
	default:
		if src.ended {
			return false
		}
	}
	src.claim(b)
	select {
	case src.ahead <- b:
		return true
	case <-src.closing:
		return false
	}
}

// close releases the file, but does not wait for a helper that a pipe holds up.
func (src *source) close() {
	if src.ahead == nil {
		src.reader.Close()
		return
	}
	close(src.closing)
	if src.drained || src.pieces > 0 {
		src.dismiss()
	} else {
		go src.dismiss()
	}
}

// dismiss sends the helpers back to the crew, with all their buffers.
func (src *source) dismiss() {
	src.working.Wait()
	src.reader.Close()
	for len(src.ahead) > 0 {
		(<-src.ahead).release()
	}
	for len(src.hired) > 0 {
		src.crew.idle <- <-src.hired
	}
}
