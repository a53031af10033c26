//go:build !linux

package walk

type lister struct{}

func (lister) list(prefix string) ([]entry, error) { return listPortably(prefix) }
