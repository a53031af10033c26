package draw

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A graph is DOT in the making. Nodes are numbered, so users' text stands only in
// labels, and reaches those only through quote.
type graph struct{ strings.Builder }

// Attributes that mean the same in every drawing.
const (
	keyNode = `shape=box, style="rounded,filled", fillcolor="#ffe9a8", margin="0.08,0.04"`
	dotNode = `label="", width=0.16, height=0.16`
)

// newGraph starts a drawing, with a caption that explains its marks.
func newGraph(name, layout, caption string) *graph {
	g := new(graph)
	g.line(`digraph %s {`, quote(name))
	g.line(`  graph [%s, label=%s, fontname="Helvetica", fontsize=11, fontcolor="#555555"]`, layout, quote("\n"+caption))
	g.line(`  node [shape=circle, width=0.35, height=0.35, margin=0.02, fontname="Courier-Bold", fontsize=12]`)
	g.line(`  edge [arrowsize=0.7, fontname="Courier-Bold", fontsize=13]`)
	return g
}

func (g *graph) line(format string, args ...any) { fmt.Fprintf(&g.Builder, format+"\n", args...) }

func (g *graph) node(id int, attributes ...string) {
	g.line("  %d [%s]", id, strings.Join(attributes, ", "))
}

func (g *graph) edge(from, to int, attributes ...string) {
	g.line("  %d -> %d [%s]", from, to, strings.Join(attributes, ", "))
}

func (g *graph) end() string { return g.String() + "}\n" }

func label(text string) string { return "label=" + quote(text) }

// Graphviz expands backslash sequences and HTML entities in a quoted label.
var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`, "\n", `\n`)

func quote(text string) string { return `"` + dotEscapes.Replace(text) + `"` }

const (
	visibleSpace = '␣'
	longestShown = 20 // characters; a longer label would stretch the whole drawing
)

// show returns any bytes in a form that can be seen and told apart: a space as ␣,
// and what does not print, or is not UTF-8, as in a Go string. It cuts a long text
// short and gives its size.
func show(text string) string {
	var shown strings.Builder
	for i, n := 0, 0; i < len(text); n++ {
		if n == longestShown {
			return fmt.Sprintf("%s… (%d bytes)", shown.String(), len(text))
		}
		c, size := utf8.DecodeRuneInString(text[i:])
		switch character := text[i : i+size]; {
		case c == ' ':
			shown.WriteRune(visibleSpace)
		case c == '"' || c != '\\' && c != visibleSpace && c != utf8.RuneError && strconv.IsPrint(c):
			shown.WriteRune(c)
		default:
			shown.WriteString(strings.Trim(strconv.QuoteToASCII(character), `"`))
		}
		i += size
	}
	return shown.String()
}

func showByte(b byte) string { return show(string([]byte{b})) }

// showWord also has a form for the empty word, which no other has.
func showWord(word string) string {
	if word == "" {
		return "(empty word)"
	}
	return show(word)
}

func group(id int) string { return "group=" + strconv.Itoa(id) }
