package input

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
)

// A large plain file can also be read in pieces, by many cores at once, where
// Block would have them take turns. A piece is a range of offsets, and owns the
// lines that start in it.

// overhang is what a piece leaves of a block for the end of its last line.
const overhang = 2 << 10

// pieceSize is within the limit, so that only a piece's last line can be over it.
func (r *Reader) pieceSize() int64 { return int64(min(BlockSize-overhang, r.maxLine())) }

// Pieces returns the number of pieces that Piece can read, or 0 if the file is
// small or must be read in order.
func (r *Reader) Pieces() int {
	const fewest = 4
	size, known := r.Size()
	if n := (size + r.pieceSize() - 1) / r.pieceSize(); known && r.file != nil && n >= fewest && n <= math.MaxInt && !r.mayEndInCR() {
		return int(n)
	}
	return 0
}

// mayEndInCR reports whether the file starts with a CR and no LF. Then only Read,
// by going through it, can learn whether to warn of that.
func (r *Reader) mayEndInCR() bool {
	start := r.stored.head
	if r.opts.Raw || r.opts.NULEnds || bytes.IndexByte(start, '\n') >= 0 {
		return false
	}
	start = make([]byte, BlockSize/4)
	n, _ := r.file.ReadAt(start, 0) // Piece will meet any error again
	return bytes.IndexByte(start[:n], '\n') < 0 && bytes.IndexByte(start[:n], '\r') >= 0
}

// Piece returns the whole lines that start in piece i, which may be none. They lie
// in buf, which must hold BlockSize bytes, unless the last is too long for that.
// With an error come the lines before it. Piece is safe for concurrent use.
func (r *Reader) Piece(i int, buf []byte) ([]byte, error) {
	// A line starts at an offset if the byte before it ends one.
	behind := min(i, 1)
	offset, size := r.Start()+int64(i)*r.pieceSize()-int64(behind), int(r.pieceSize())+behind
	n, err := r.file.ReadAt(buf[:size+overhang-1], offset)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, r.named(err)
	}
	text, start := buf[:n], 0
	size = min(size, n)
	if i > 0 {
		if start = bytes.IndexByte(text[:size], r.opts.LineEnd()) + 1; start == 0 {
			return nil, nil
		}
	}
	last := bytes.LastIndexByte(text[:size], r.opts.LineEnd()) + 1 // where the unfinished line starts
	if last == size {
		return text[start:last], nil
	}
	line := text[last:]
	if end := bytes.IndexByte(line, r.opts.LineEnd()); end >= 0 {
		line = line[:end+1]
	} else if err == nil {
		line, err = r.lineAt(offset + int64(last))
		return joinLine(text[start:last], line), err
	}
	if len(Options{Raw: true, NULEnds: r.opts.NULEnds}.TrimLineEnd(line)) > r.maxLine() {
		return text[start:last], r.lineTooLong()
	}
	return text[start : last+len(line)], nil
}

// lineAt returns the line that starts at an offset in the file.
func (r *Reader) lineAt(offset int64) ([]byte, error) {
	rest := Reader{name: r.name, opts: r.opts, text: io.NewSectionReader(r.file, offset, math.MaxInt64-offset), endsKnown: true}
	block, err := rest.Block(make([]byte, 4*overhang))
	if errors.Is(err, io.EOF) {
		return nil, nil // the file has shrunk
	}
	// A line so long was measured before it was read, and stands alone.
	if len(block) > 4*smallInput {
		return block, err
	}
	if end := bytes.IndexByte(block, r.opts.LineEnd()); end >= 0 {
		block = block[:end+1]
	}
	return block, err
}

// joinLine spares a copy of a line that is all there is, since it may be a genome.
func joinLine(lines, line []byte) []byte {
	if len(lines) == 0 {
		return line
	}
	return slices.Concat(lines, line)
}
