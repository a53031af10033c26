//go:build !cpeers

package main

func hyperscan([]string, bool) counter { return counter{name: "Hyperscan"} }
