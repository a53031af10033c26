package input

// Lists as spreadsheets save them.

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// separators returns those that may part the cells of l, the likeliest first, or
// "" if it is not a spreadsheet's. A semicolon comes before a comma because text
// has fewer of them.
func (l *List) separators() string {
	const all = "\t;,"
	name := strings.ToLower(l.name)
	for _, packed := range PackedExtensions {
		name = strings.TrimSuffix(name, packed)
	}
	asked := l.opts.List.CSV || len(l.opts.List.Columns) > 0
	switch extension := filepath.Ext(name); {
	case l.opts.Raw && !asked:
		return ""
	case extension == ".tsv" && (!asked && !l.pairs || strings.Contains(l.text, "\t")):
		return "\t"
	case extension == ".csv" || extension == ".tsv" || asked:
		return all
	}
	return ""
}

// A row is a record of a sheet. It is valid until the next is read.
type row struct {
	cells  []string
	text   string // as it is stored, without its line end
	line   int
	quotes error // nil, or how its quotes break the rules of CSV
}

// filled returns the cells up to the last that is not empty.
func (r row) filled() []string {
	cells := r.cells
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// sheetRows yields the rows of text, which starts at a line. A row whose quotes
// break the rules is taken to be one line, so that it swallows no others.
func sheetRows(text string, line int, separator rune) iter.Seq[row] {
	return func(yield func(row) bool) {
		var source strings.Reader
		buffer := bufio.NewReader(nil)
		open := func(text string) *csv.Reader {
			source.Reset(text)
			buffer.Reset(&source)
			r := csv.NewReader(buffer)
			r.Comma, r.FieldsPerRecord, r.ReuseRecord = separator, -1, true
			return r
		}
		var reader *csv.Reader // nil unless it stands at the start of text
		var cells []string
		for text != "" {
			r := row{line: line}
			first, rest, _ := strings.Cut(text, "\n")
			if first = strings.TrimRight(first, "\r"); !strings.Contains(first, `"`) {
				// Most rows have no quotes, and their cells need no copy.
				cells = slices.AppendSeq(cells[:0], strings.SplitSeq(first, string(separator)))
				r.cells, r.text, reader = cells, first, nil
			} else {
				if reader == nil {
					reader = open(text)
				}
				start := reader.InputOffset()
				if r.cells, r.quotes = reader.Read(); r.quotes == nil {
					size := reader.InputOffset() - start
					r.text, rest = strings.TrimRight(text[:size], "\r\n"), text[size:]
				} else {
					r.text, r.cells, reader = first, looseCells(open(first), first, r.quotes), nil
				}
			}
			line += strings.Count(text[:len(text)-len(rest)], "\n")
			if text = rest; !yield(r) {
				return
			}
		}
	}
}

// looseCells returns the cells of a line that r reads, and that gave err.
func looseCells(r *csv.Reader, line string, err error) []string {
	if r.LazyQuotes = true; errors.Is(err, csv.ErrBareQuote) { // as in 5" disk
		if cells, err := r.Read(); err == nil || errors.Is(err, io.EOF) {
			return cells
		}
	}
	return strings.Split(line, string(r.Comma))
}

// sheetFit says how well a separator explains the first rows of text. The earlier
// of its numbers count for more, and greater is better.
func sheetFit(text string, separator rune, pairs bool) (fit [4]int) {
	const sample = 1000
	for r := range sheetRows(text, 0, separator) {
		if r.line > sample {
			break
		}
		if r.quotes != nil {
			fit[0]--
		}
		if len(r.cells) < 2 {
			continue
		}
		if fit[1]++; pairs && len(r.filled()) <= 2 {
			fit[2]++
		}
		// What a space follows is punctuation.
		if slices.ContainsFunc(r.cells[1:], func(cell string) bool { return strings.HasPrefix(cell, " ") }) {
			fit[3]--
		}
	}
	return fit
}

// sheet returns the rows of l, split at the separator that its first line names
// or else at the one that fits best.
func (l *List) sheet(separators string) iter.Seq[row] {
	text := l.text
	if !l.opts.Raw {
		text = strings.ReplaceAll(text, "\n\ufeff", "\n") // lists joined by cat have marks inside
	}
	first, rest, _ := strings.Cut(text, "\n")
	if first = strings.Trim(first, "\"\r"); len(first) > len("sep=") && strings.EqualFold(first[:len("sep=")], "sep=") {
		// A sheet that is saved again has separators after it.
		named, _ := utf8.DecodeRuneInString(first[len("sep="):])
		if strings.Trim(first[len("sep="):], string(named)) == "" && !strings.ContainsRune("\x00\"\r\ufffd", named) {
			return sheetRows(rest, 2, named)
		}
	}
	best, bestFit := rune(0), [4]int{}
	for _, separator := range separators {
		fit := sheetFit(text, separator, l.pairs && len(l.opts.List.Columns) == 0)
		// Tabs on every row leave no doubt, since cells seldom hold one.
		if order := slices.Compare(fit[:], bestFit[:]); best == 0 || order > 0 && (best != '\t' || fit[1] > bestFit[1] || bestFit[1] == 0) {
			best, bestFit = separator, fit
		} else if order == 0 && best == ';' && fit[1] > 0 && (l.pairs || len(l.opts.List.Columns) > 0) {
			l.doubts.add(twoSeparators, 0)
		}
	}
	return sheetRows(text, 1, best)
}

// readSheet takes the entries from the cells of l.
func (l *List) readSheet(separators string) error {
	rows := l.sheet(separators)
	columns, header, err := l.findColumns(rows)
	if err != nil {
		return FileError(l.name, err)
	}
	l.lines = make([]int32, 0, cap(l.Entries))
	var first []string
	reached := columns == nil // a row is as wide as the columns need
	for r := range rows {
		cells := r.filled()
		if len(cells) == 0 || r.line <= header {
			continue
		}
		if errors.Is(r.quotes, csv.ErrQuote) {
			l.doubts.add(strayQuote, r.line)
		}
		if columns != nil {
			cells, reached = pick(r.cells, columns), reached || slices.Max(columns) < len(r.cells)
		}
		if first == nil {
			first = slices.Clone(cells)
		}
		switch {
		case l.pairs:
			err = l.addPair(r, cells)
		case columns == nil && len(cells) > 1:
			l.doubts.add(severalColumns, r.line)
			l.addCells(r.line, r.text)
		default:
			l.addCells(r.line, cells...)
		}
		if err != nil {
			return l.errorOn(r.line, err)
		}
	}
	if !reached && first != nil {
		return FileError(l.name, fmt.Errorf("no row has a column %d", slices.Max(columns)+1))
	}
	if header == 0 {
		l.doubtHeader(first)
	}
	return nil
}

func pick(cells []string, columns []int) []string {
	picked := make([]string, len(columns))
	for i, column := range columns {
		if column < len(cells) {
			picked[i] = cells[column]
		}
	}
	return picked
}

// addCells adds each line of each cell, since a pattern lies within a line.
func (l *List) addCells(line int, cells ...string) {
	for _, cell := range cells {
		for entry := range strings.SplitSeq(cell, "\n") {
			if entry = l.trimmed(line, strings.TrimSuffix(entry, "\r")); entry != "" {
				l.Entries, l.lines = append(l.Entries, entry), append(l.lines, int32(line))
			}
		}
	}
}

func (l *List) addPair(r row, cells []string) error {
	if len(r.cells) < 2 && strings.TrimSpace(r.text) == "" {
		return nil
	}
	if len(r.cells) < 2 {
		return errors.New("no tab or other separator: want an old and a new cell, or a list with --with or --mask")
	}
	if len(cells) > 2 {
		return errors.New("more than two cells: pick the old and the new one, as in --column 1,2")
	}
	old, with := l.trimmed(r.line, cells[0]), ""
	if len(cells) == 2 {
		with = l.trimmed(r.line, cells[1])
	}
	if old == "" && with != "" {
		return errors.New("the old cell is empty")
	}
	add := func(old, with string) {
		l.Entries, l.With, l.lines = append(l.Entries, old), append(l.With, with), append(l.lines, int32(r.line))
	}
	if old != "" {
		add(old, with)
	}
	if strings.Contains(old, "\n") && !l.opts.Raw {
		add(strings.ReplaceAll(old, "\n", "\r\n"), strings.ReplaceAll(with, "\n", "\r\n"))
	}
	return nil
}

// findColumns returns the index of each column that the options ask for, and the
// line of the header, or 0 if there is none.
func (l *List) findColumns(rows iter.Seq[row]) (columns []int, header int, err error) {
	wanted := l.opts.List.Columns
	if !l.opts.List.Header {
		if columns, err = resolveColumns(wanted, nil); err == nil {
			return columns, 0, l.checkColumns(columns)
		}
	}
	// Titles may stand above the header. They are narrower than it is.
	const mostTitles = 20
	widest := 0
	for r := range rows {
		if r.line > mostTitles && widest > 0 {
			break
		}
		if width := len(r.filled()); width > widest {
			widest = width
			if columns, err = resolveColumns(wanted, r.cells); err == nil {
				return columns, r.line, l.checkColumns(columns)
			}
		}
	}
	return nil, 0, err
}

func (l *List) checkColumns(columns []int) error {
	if l.pairs && columns != nil && len(columns) != 2 {
		return errors.New("pairs need two columns, as in --column 1,2")
	}
	return nil
}

// resolveColumns returns the index of each name or number. One of wanted may hold
// several, parted by commas.
func resolveColumns(wanted, header []string) (columns []int, err error) {
	find := func(name string) int {
		if i := slices.Index(header, name); i >= 0 {
			return i
		}
		if i := slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(strings.TrimSpace(cell), name) }); i >= 0 {
			return i
		}
		number, err := strconv.Atoi(name)
		if err != nil {
			return -1
		}
		return number - 1
	}
	for _, names := range wanted {
		if i := find(names); i >= 0 {
			columns = append(columns, i)
			continue
		}
		for name := range strings.SplitSeq(names, ",") {
			i := find(name)
			if i < 0 {
				return nil, fmt.Errorf("no column %q: --column takes a number from 1, or a name in the header %.200q", name, strings.Join(header, ", "))
			}
			columns = append(columns, i)
		}
	}
	return columns, nil
}
