package grep

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/strand/strand/internal/input"
)

// A transcript is what the search of a file has to say, and has not yet said.
type transcript struct {
	text       []byte
	messages   []message
	opensGroup bool // text starts the file's first group of lines, which may need a separator
	hasGroup   bool // so the next file's first group needs one
	matched    bool // a line was selected
}

// A message is for standard error, after some bytes of the text.
type message struct {
	after    int
	listener func(error)
	err      error
}

// size returns about how much memory t takes while it waits.
func (t *transcript) size() int { return len(t.text) + 200*(1+len(t.messages)) }

// An output prints transcripts in the order of their files. Files take turns: the
// one in front prints as it goes, and the others keep their transcripts until then.
// Whichever core finds that the turn has come does the printing, so no goroutine
// has to be woken for each file.
type output struct {
	*Search
	front    atomic.Int64 // whose turn it is
	hasEnded atomic.Bool
	ended    chan struct{} // closed once nothing more will be printed

	mu         sync.Mutex // guards Out and the fields below
	moved      sync.Cond  // signalled when front or hasEnded changes
	waiting    map[int64]transcript
	held       int // the size of waiting
	flushIsDue bool
	anyGroup   bool
	packed     input.PackedTally // of the files in folders
	selected   bool
	err        error // of writing
}

// mostHeld bounds the transcript of a file that is not in front, and the sum of
// those that are finished. Tests lower it.
var mostHeld = 4 << 20

// holdBack is how long output may wait for more. A write for every block would
// slow a fast search, and none until the buffer is full would stall a slow pipe.
const holdBack = 10 * time.Millisecond

func newOutput(s *Search) *output {
	o := &output{Search: s, ended: make(chan struct{}), waiting: map[int64]transcript{}}
	o.moved.L = &o.mu
	return o
}

// offer prints t if its turn has come, or must come since t has grown large.
func (o *output) offer(turn int64, t *transcript) {
	if len(t.text)+len(t.messages) > 0 && (o.front.Load() == turn || t.size() > mostHeld) {
		o.printNow(turn, t, nil)
	}
}

// printNow waits for the turn of t, and prints it and then more.
func (o *output) printNow(turn int64, t *transcript, more []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.await(turn)
	o.print(t)
	o.write(more)
	o.flushSoon()
}

// finish takes the last of a file's transcript.
func (o *output) finish(turn int64, t *transcript) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.front.Load() != turn && o.held+t.size() <= mostHeld {
		kept := *t
		kept.text = slices.Clone(t.text)
		o.waiting[turn], o.held = kept, o.held+t.size()
		*t = transcript{text: t.text[:0]}
		return
	}
	o.await(turn)
	o.print(t)
	for turn++; len(o.waiting) > 0; turn++ {
		next, ok := o.waiting[turn]
		if !ok {
			break
		}
		delete(o.waiting, turn)
		o.held -= next.size()
		o.print(&next)
	}
	o.front.Store(turn)
	o.moved.Broadcast()
	o.flushSoon()
}

func (o *output) await(turn int64) {
	for o.front.Load() != turn && !o.hasEnded.Load() {
		o.moved.Wait()
	}
}

// print prints t and empties it.
func (o *output) print(t *transcript) {
	if !o.hasEnded.Load() {
		o.selected = o.selected || t.matched
		if t.opensGroup && o.anyGroup {
			o.write(o.appendGroupSeparator(nil))
		}
		o.anyGroup = o.anyGroup || t.hasGroup
		done := 0
		for _, m := range t.messages {
			o.write(t.text[done:m.after])
			if o.flush(); o.err == nil {
				m.listener(m.err)
			}
			done = m.after
		}
		if o.write(t.text[done:]); o.selected && o.Report == Nothing {
			o.endLocked()
		}
	}
	*t = transcript{text: t.text[:0]}
}

func (o *output) write(text []byte) {
	if len(text) > 0 && !o.hasEnded.Load() {
		if _, o.err = o.Out.Write(text); o.err != nil {
			o.endLocked()
		}
	}
}

func (o *output) flush() {
	if !o.hasEnded.Load() {
		if o.err = o.Out.Flush(); o.err != nil {
			o.endLocked()
		}
	}
}

func (o *output) flushSoon() {
	switch {
	case o.hasEnded.Load() || o.flushIsDue || o.Out.Buffered() == 0:
	case o.LineBuffered:
		o.flush()
	default:
		o.flushIsDue = true
		time.AfterFunc(holdBack, func() {
			o.mu.Lock()
			defer o.mu.Unlock()
			o.flushIsDue = false
			o.flush()
		})
	}
}

// end hands Out back to the caller of Run.
func (o *output) end() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.endLocked()
}

func (o *output) endLocked() {
	if !o.hasEnded.Swap(true) {
		close(o.ended)
		o.moved.Broadcast()
	}
}
