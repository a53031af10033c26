//go:build !cpeers

package main

func compileHyperscan(rules []string) ruleDatabase { return ruleDatabase{Rules: rules} }

func hyperscanMatching(ruleDatabase, texts) func() int { return nil }
