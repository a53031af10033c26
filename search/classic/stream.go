package classic

import (
	"errors"
	"io"
	"iter"
	"math"

	"github.com/strand/strand/internal/view"
)

// A machine is either form of Knuth-Morris-Pratt. All that it remembers of the
// text is its state, the number of pattern bytes matched, which is why it can
// take the text in pieces. It reads until the whole pattern, which is not empty,
// has matched or text ends.
type machine func(from int, text string) (state, read int)

// run feeds text to the machine and yields the end of each occurrence. It
// returns the last state, and false if yield did.
func (advance machine) run(m, state int, text string, yield func(end int) bool) (int, bool) {
	for end := 0; end < len(text); {
		read := 1
		if m > 0 {
			state, read = advance(state, text[end:])
		}
		if end += read; state == m && !yield(end) {
			return state, false
		}
	}
	return state, true
}

func searchWith(pattern string, advance machine) algorithm {
	return newAlgorithm(pattern, func(text string, yield func(int) bool) {
		advance.run(len(pattern), 0, text, func(end int) bool { return yield(end - len(pattern)) })
	})
}

var errStreamTooLong = errors.New("classic: the stream is too long for an int offset")

func scanWith(pattern string, advance machine, r io.Reader) iter.Seq2[int, error] {
	return func(yield func(int, error) bool) {
		state, offset := 0, 0
		found := func(end int) bool { return yield(offset+end-len(pattern), nil) }
		if pattern == "" && !found(0) {
			return
		}
		buf := make([]byte, 32<<10)
		for {
			n, err := r.Read(buf)
			if n > math.MaxInt-offset {
				n, err = math.MaxInt-offset, errStreamTooLong
			}
			var more bool
			if state, more = advance.run(len(pattern), state, view.String(buf[:n]), found); !more || err == io.EOF {
				return
			}
			if err != nil {
				yield(0, err)
				return
			}
			offset += n
		}
	}
}
