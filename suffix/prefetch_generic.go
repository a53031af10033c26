//go:build !(amd64 || arm64) || purego

package suffix

func prefetch[E Token, I offset](s []E, indexes []I) { touch(s, indexes) }
