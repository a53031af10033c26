//go:build !amd64 || purego

package sais

func members[I Offset](s bitset, from, to int, out []I) { membersPortable(s, from, to, out) }
