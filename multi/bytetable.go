package multi

// A byteTable holds, for each byte, the index of the pattern that matches it plus
// one, or 0. Escaping a short string is mostly done with patterns of one byte, and a
// plain loop has finished that before a search has set up.
type byteTable [256]uint32

// maxByByte is the length from which a search is faster, unless most bytes match.
const maxByByte = 128

// newByteTable returns nil unless every match is one byte, whatever is beside it.
func newByteTable(m *Matcher) *byteTable {
	if m.engine.Span() != 1 || m.engine.Edges().Any() {
		return nil
	}
	var every [256]byte
	for b := range every {
		every[b] = byte(b)
	}
	t := new(byteTable)
	for x := range m.All(every[:]) {
		if t[x.Start] == 0 {
			t[x.Start] = uint32(x.Pattern + 1)
		}
	}
	return t
}

func (t *byteTable) replace(text []byte, with []string) (out []byte, changed bool) {
	size := len(text)
	for _, b := range text {
		if k := t[b]; k != 0 {
			size, changed = size+len(with[k-1])-1, true
		}
	}
	if !changed {
		return nil, false
	}
	out = make([]byte, 0, size)
	for _, b := range text {
		switch k := t[b]; {
		case k == 0:
			out = append(out, b)
		case len(with[k-1]) == 1:
			out = append(out, with[k-1][0])
		default:
			out = append(out, with[k-1]...)
		}
	}
	return out, true
}
