//go:build !cpeers

package main

func hyperscan([]string) counter { return counter{name: "Hyperscan"} }
