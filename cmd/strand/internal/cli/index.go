package cli

import (
	"io"

	"github.com/spf13/cobra"
)

func init() { register(newIndexCommand) }

func newIndexCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "index",
		Short: "Build an index of files, and count or locate strings in it",
		Long: `Build a suffix index of some files, and ask it for any string. A query takes
about as long in a gigabyte as in a page. The index holds a copy of the text, so
it answers for the files as they were when it was built.`,
		Example: `  strand index build -o books.idx books/*.txt
  strand index count books.idx 'to be'
  strand index locate books.idx 'to be'`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return usageError("say build, count or locate") },
	}
	cmd.AddCommand(newIndexBuildCommand(a), newIndexCountCommand(a), newIndexLocateCommand(a))
	return cmd
}

func newIndexBuildCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "build [flags] -o INDEX [FILE...]",
		Short: "Build an index of the files",
		Long: `Build an index of the files. It takes about five bytes of memory and of disk for
each byte of text. INDEX is replaced in one step, and only if every file was read.`,
		Example: `  strand index build -o books.idx books/*.txt
  strand index build -o genome.idx genome.txt.gz`,
	}
	reader := a.documentFlags(cmd, 1)
	output := cmd.Flags().StringP("output", "o", "", "write the index to `INDEX`")
	asJSON := cmd.Flags().Bool("json", false, "print a line of JSON: the file, its documents and its bytes")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := checkOutput(*output, args); err != nil {
			return err
		}
		paths := orStdin(args)
		// The file is created first, so that a bad path fails before the long part.
		size, err := a.save(*output, func(w io.Writer) (int64, error) {
			documents, _, err := reader.Read(paths)
			if err != nil {
				return 0, err
			}
			return reader.Build(documents).WriteTo(w)
		})
		if err == nil && *asJSON {
			a.print(a.object().String("file", *output).Int("documents", len(paths)).Int64("bytes", size).End())
		}
		return err
	}
	return cmd
}
