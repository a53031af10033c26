package cli

import (
	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/documents"
)

// documentFlags gives cmd the flags of a command that builds a suffix index in
// memory, with its LCP array.
func (a *app) documentFlags(cmd *cobra.Command) *documents.Reader {
	r := &documents.Reader{Input: a.inputFlags(cmd), Progress: a.indexingProgress}
	cmd.Flags().Var((*byteSize)(&r.MaxSize), "max-size", "refuse more text than this (default: what this machine's memory can index)")
	cmd.Flags().Lookup("max-size").DefValue = ""
	return r
}

func (a *app) indexingProgress(size int64) (show func(done float64), stop func()) {
	showBytes, stop := a.bytesProgress(size)
	return func(done float64) { showBytes(int64(done * float64(size))) }, stop
}
