package view

import "unsafe"

// Integer is any integer type: its memory holds no pointer and no padding.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Width returns the number of bytes in an E.
func Width[E Integer]() int { return int(unsafe.Sizeof(E(0))) }

// Memory returns the bytes of s, in the order of this CPU.
func Memory[E Integer](s []E) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*Width[E]())
}

// Integers is the inverse of [Memory]. b must be aligned for an E.
func Integers[E Integer](b []byte) []E {
	if len(b) < Width[E]() {
		return nil
	}
	return unsafe.Slice((*E)(unsafe.Pointer(unsafe.SliceData(b))), len(b)/Width[E]())
}
