//go:build purego || !amd64

package normal

// patch leaves every suspect to examine.
func (*Text) patch(_ int, suspects []uint16) []uint16 { return suspects }
