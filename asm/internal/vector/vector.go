// Package vector lets a kernel be written once for AVX2 and AVX-512.
package vector

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A Width is the bytes in a vector register.
type Width int

// The widths.
const (
	AVX2   Width = 32
	AVX512 Width = 64
)

// PrefetchAhead is how far ahead of a scan the text is requested. The hardware's
// own prefetcher stops at each page and whenever the scan pauses.
const PrefetchAhead = 4096

func (w Width) String() string {
	if w == AVX2 {
		return "AVX2"
	}
	return "AVX512"
}

// Register returns a new register.
func (w Width) Register() reg.VecVirtual {
	if w == AVX2 {
		return build.YMM()
	}
	return build.ZMM()
}

// Move copies a vector, which need not be aligned.
func (w Width) Move(from, to operand.Op) {
	if w == AVX2 {
		build.VMOVDQU(from, to)
	} else {
		build.VMOVDQU64(from, to)
	}
}

// Load returns a new register with the vector at from.
func (w Width) Load(from operand.Op) reg.VecVirtual {
	v := w.Register()
	w.Move(from, v)
	return v
}

// Splat returns a new register with the low byte of from in every byte.
func (w Width) Splat(from reg.GPVirtual) reg.VecVirtual {
	v := w.Register()
	build.VMOVD(from.As32(), v.AsX())
	build.VPBROADCASTB(v.AsX(), v)
	return v
}

// Constant returns a new register with b in every byte.
func (w Width) Constant(b byte) reg.VecVirtual {
	r := build.GP32()
	build.MOVL(operand.U32(b), r)
	return w.Splat(r)
}

// Argument returns a new register with the named argument, which is a word.
func Argument(name string) reg.GPVirtual {
	r := build.GP64()
	build.Load(build.Param(name), r)
	return r
}

// InFrame addresses the named argument where the caller left it.
func InFrame(name string) operand.Mem {
	argument, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return argument.Addr
}

// Zero returns a new general register that holds 0.
func Zero() reg.GPVirtual {
	r := build.GP64()
	build.XORL(r.As32(), r.As32())
	return r
}

// At addresses base[index*scale+offset].
func At(base, index reg.Register, scale uint8, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: scale, Disp: offset}
}

// Func starts a function that keeps none of its pointers.
func Func(name, signature, doc string) {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Doc(name + " " + doc)
	build.Pragma("noescape")
}

// Return ends a function that used vector registers.
func Return(result reg.Register) {
	build.Store(result, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}
