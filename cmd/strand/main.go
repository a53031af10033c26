// Strand finds, replaces, indexes, compares and sorts text. Run "strand --help"
// for its commands.
package main

import (
	"os"

	"github.com/strand/strand/cmd/strand/internal/cli"
	"github.com/strand/strand/internal/hugepage"
)

func main() {
	hugepage.OwnHeap()
	os.Exit(cli.Main())
}
