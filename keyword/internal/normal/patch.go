package normal

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"
	"unsafe"
)

// stride is how many bytes patch copies at a time. Most gaps between two edits
// take one step, so there is no branch on their length to mispredict.
const stride = 64

// patch is examine for the usual suspects: a character of the basic plane that no
// mark follows, or an ASCII letter and one mark. It returns the suspects from the
// first that is neither.
func (x *Text) patch(base int, suspects []uint16) []uint16 {
	t, source, wanted := x.table, x.source, x.wanted
	for len(suspects) > 0 && base+int(suspects[0]) < x.next {
		suspects = suspects[1:]
	}
	grown := false
	for i, suspect := range suspects {
		at := base + int(suspect)
		if at+8 > len(source) {
			return suspects[i:]
		}
		word := binary.LittleEndian.Uint64(source[at : at+8])
		var p *page
		var size uint
		switch index := word & 0x1F; {
		case word&0x80 == 0:
			p, size, word = &t.ascii[word>>6&1], 1, word<<8
		case word&0xC0E0 == 0x80C0: // the filter passes the leads of overlong forms
			p, size = t.basic[index].Load(), 2
		case word&0xC0C0F0 == 0x8080E0 && word&0x200F != 0:
			p, size, word = t.basic[index&0x0F<<6|word>>8&0x3F].Load(), 3, word>>8
		}
		if p == nil {
			return suspects[i:]
		}
		e := p[word>>8%pageSize]
		if !wanted[byte(e)] {
			continue
		}
		end, following := at+int(size), byte(word>>16)
		if following >= utf8.RuneSelf && (i+1 == len(suspects) || base+int(suspects[i+1]) == end || !utf8.RuneStart(following)) {
			if r, size := utf8.DecodeRune(source[end:]); size == 1 || t.Joins(r) {
				return suspects[i:]
			}
		}
		if e&(joins|splits) != 0 {
			if at--; e&joins == 0 || at < x.copied || source[at] >= utf8.RuneSelf {
				return suspects[i:]
			}
			text := segmentText{binary.LittleEndian.Uint64(source[at:]) & (1<<(8*size+8) - 1)}
			slot := x.slotOf(text)
			if e = slot.value; slot.text != text {
				return suspects[i:]
			}
			if !wanted[byte(e)] {
				continue
			}
		}
		if !grown {
			rest := base + int(suspects[len(suspects)-1]) - x.copied
			x.out, x.edits, grown = slices.Grow(x.out, rest+maxValue*len(suspects)+stride+8), slices.Grow(x.edits, len(suspects)), true
		}
		out, written, gap := x.out[:cap(x.out)], len(x.out), at-x.copied
		if at+stride > len(source) {
			copy(out[written:], source[x.copied:at])
		} else {
			// The room that was grown above, and that check, keep each step inside both slices.
			from, to := unsafe.Pointer(&source[x.copied]), unsafe.Pointer(&out[written])
			copyStride(to, from)
			for done := stride; done < gap; done += stride {
				copyStride(unsafe.Add(to, done), unsafe.Add(from, done))
			}
		}
		written += gap
		binary.LittleEndian.PutUint64(out[written:written+8], uint64(e))
		x.out, x.copied, x.next = x.out[:written+e.size()], end, end
		if n := len(x.edits); e.size() == 0 && n > 0 && x.edits[n-1].outStart == written {
			x.edits[n-1].end = end
		} else {
			x.edits = x.edits[:n+1]
			x.edits[n] = edit{start: at, end: end, outStart: written, outEnd: written + e.size()}
		}
	}
	return nil
}

// copyStride copies in parts that the compiler does not make a call of.
func copyStride(to, from unsafe.Pointer) {
	dst, src := (*[stride / 16][16]byte)(to), (*[stride / 16][16]byte)(from)
	dst[0] = src[0]
	dst[1] = src[1]
	dst[2] = src[2]
	dst[3] = src[3]
}
