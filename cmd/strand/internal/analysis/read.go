package analysis

import (
	"bytes"
	"math/bits"
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/view"
)

// sizeLimit is 256 MiB, or 16 MiB where addresses have 32 bits, or what memory allows.
func sizeLimit(tables bool) input.Limit {
	memoryPerByte := int64(64)
	if tables {
		memoryPerByte *= 4
	}
	const most = 1 << (20 + bits.UintSize/8)
	allowed := memory.Share(memoryPerByte)
	return input.Limit{Name: "analyzed text", Max: min(most, allowed), ByMemory: allowed < most}
}

// Read returns the text of a file, unless it is too large for [Of] with the same
// arguments. Unless opts.Raw, its lines end in LF, and the last in nothing.
func Read(path string, opts input.Options, inBytes, tables bool) (string, error) {
	text, err := input.ReadFile(path, opts, sizeLimit(tables))
	if err != nil || opts.Raw {
		return view.String(text), err
	}
	if !inBytes && !utf8.Valid(text) {
		opts.Warn(input.FileError(input.Name(path), input.NotUTF8()))
	}
	return view.String(bytes.ReplaceAll(opts.TrimLineEnd(text), []byte("\r\n"), []byte("\n"))), nil
}
