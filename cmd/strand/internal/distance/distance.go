// Package distance reads two texts, measures how far apart they are, and prints
// the distance, the edits and the table behind them.
package distance

import (
	"bytes"
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/edit"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/view"
)

var tableLimit = input.Limit{Name: "table side", Max: 2000, Unit: "characters"}

// fileLimit allows for the script of two texts that differ all over.
func fileLimit() input.Limit {
	return input.Limit{Name: "compared text", Max: memory.Share(128), ByMemory: true}
}

// Options say what is compared and what is shown.
type Options struct {
	Input  input.Options
	Files  bool // whether the arguments name files
	Swaps  bool // whether a swap of neighbours is one edit; not with Script or Table
	Within int  // the most edits that are of interest

	Script, Table bool // whether to show these as well
}

// A Comparison is two texts and their distance.
type Comparison struct {
	a, b     string
	distance int
	opts     Options
}

// Compare compares what two arguments stand for. It returns nil if they are more
// than opts.Within edits apart.
func Compare(first, second string, opts Options) (_ *Comparison, err error) {
	c := &Comparison{opts: opts}
	if c.a, err = opts.text(first, "A"); err != nil {
		return nil, err
	}
	if c.b, err = opts.text(second, "B"); err != nil {
		return nil, err
	}
	if c.distance = c.measure(); c.distance > opts.Within {
		return nil, nil
	}
	return c, nil
}

// text returns what an argument stands for, composed.
func (o *Options) text(arg, name string) (string, error) {
	if o.Files {
		text, err := input.ReadFile(arg, o.Input, fileLimit())
		if err != nil {
			return "", err
		}
		if name = input.Name(arg); !o.Input.Raw {
			text = bytes.ReplaceAll(o.Input.TrimLineEnd(text), []byte("\r\n"), []byte("\n"))
			if !utf8.Valid(text) {
				o.Input.Warn(input.FileError(name, input.NotUTF8()))
			}
		}
		arg = view.String(text)
	}
	text := o.Input.Compose(arg)
	if o.Table && int64(utf8.RuneCountInString(text)) > tableLimit.Max {
		return "", input.FileError(name, &input.LimitError{Limit: tableLimit})
	}
	return text, nil
}

// measure returns the distance, or any number above opts.Within if the distance is.
func (c *Comparison) measure() int {
	limit := c.opts.Within
	if !c.opts.Swaps {
		distance, _ := edit.Within(c.a, c.b, limit)
		return distance
	}
	// A swap is two plain edits. The cost of SwapDistance follows the distance, so
	// ruling out more than twice the limit bounds it.
	if limit < max(len(c.a), len(c.b)) {
		if distance, ok := edit.Within(c.a, c.b, 2*limit); !ok {
			return distance
		}
	}
	return edit.SwapDistance(c.a, c.b)
}
