//go:build purego || !amd64

package wellformed

func byVector([]byte) (valid, ok bool) { return false, false }
