package jsonl

// Match adds the fields that tell of a match, as find and Beam both print them.
func (o Object) Match(start int64, index int, pattern, text string) Object {
	return o.Int64("start", start).Int64("end", start+int64(len(text))).
		Int("index", index).String("pattern", pattern).String("text", text)
}

// Tally adds the fields that tell how many matches a pattern had.
func (o Object) Tally(index int, pattern string, count int64) Object {
	return o.Int("index", index).String("pattern", pattern).Int64("count", count)
}
