//go:build purego || !amd64

package normal

func (f *filter) suspects(list *suspectList, text []byte, n int) int {
	return f.suspectsPortable(list, text, n)
}
