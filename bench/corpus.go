package main

import (
	"os"
	"path/filepath"
	"strings"
)

func corpusPath(name string) string { return filepath.Join(*corporaDir, name) }

// corpus returns the bytes of a corpus file.
func corpus(name string) []byte { return must(os.ReadFile(corpusPath(name))) }

// corpusLines returns the lines of a corpus file, without their line ends.
func corpusLines(name string) []string {
	return strings.Split(strings.TrimSuffix(string(corpus(name)), "\n"), "\n")
}
