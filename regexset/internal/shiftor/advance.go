package shiftor

// advancePortable steps state over symbols from at on, a group at a time, until a
// bit of finals is 0 or the symbols end. It returns the end of the last group.
func advancePortable(b *bank, finals, state *vector, symbols []byte, at int) int {
	rows := b.rows
	for at+group <= len(symbols) {
		g := symbols[at : at+group : at+group]
		r0, r1, r2, r3 := &rows[g[0]], &rows[g[1]], &rows[g[2]], &rows[g[3]]
		at += group
		ended := uint64(0)
		// Words are filled in order, so the first empty one ends the bank.
		for w := 0; w < len(state) && b.used[w] > 0; w++ {
			word := state[w]<<group&b.carried[w] | r0[w]<<3 | r1[w]<<2 | r2[w]<<1 | r3[w]
			state[w] = word
			ended |= finals[w] &^ word
		}
		if ended != 0 {
			break
		}
	}
	return at
}
