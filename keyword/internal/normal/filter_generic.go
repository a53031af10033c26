//go:build purego || !amd64

package normal

func (f *filter) suspects(list *suspectList, text []byte, n int, byPair bool) int {
	return f.suspectsPortable(list, text, n, byPair)
}

func asciiRounds([]byte) int { return 0 }
