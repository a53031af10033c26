package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

func members(entry width) {
	TEXT(fmt.Sprint("members", entry.bits()), NOSPLIT, fmt.Sprintf("func(set *uint64, from, to int, out *%s)", entry.goType()))
	Pragma("noescape")
	Doc("It is membersPortable.")
	set, w, to, out := argument("set"), argument("from"), argument("to"), argument("out")
	Label("word")
	word, base, p := width(8).load(width(8).at(set, w, 0)), GP64(), GP64()
	MOVQ(w, base)
	SHLQ(Imm(6), base)
	TESTQ(word, word)
	JEQ(LabelRef("next"))
	Label("member")
	TZCNTQ(word, p)
	ADDQ(base, p)
	entry.store(p, Mem{Base: out})
	ADDQ(Imm(uint64(entry)), out)
	BLSRQ(word, word)
	JNE(LabelRef("member"))
	Label("next")
	INCQ(w)
	CMPQ(w, to)
	JLT(LabelRef("word"))
	RET()
}
