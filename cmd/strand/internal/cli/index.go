package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/index"
	"github.com/strand/strand/internal/input"
)

func init() { register(newIndexCommand) }

func newIndexCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "index",
		Short: "Build an index of files, and count or locate strings in it",
		Long: `Build a suffix index of some files, and ask it for any string. A query reads
only a tiny share of a large one. The index holds a copy of the text, so
it answers for the files as they were when it was built.`,
		Example: `  strand index build -o books.idx books/*.txt
  strand index add books.idx sequel.txt
  strand index count books.idx 'to be'
  strand index locate books.idx 'to be'`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return usageError("say add, build, count or locate") },
	}
	cmd.AddCommand(newIndexBuildCommand(a), newIndexAddCommand(a), newIndexCountCommand(a), newIndexLocateCommand(a))
	return cmd
}

// indexBuildFlags gives cmd the flags of index build and index add. It returns what
// they set, and a function that passes on the result of the build.
func (a *app) indexBuildFlags(cmd *cobra.Command) (*index.Build, func(path string, made index.Summary, err error) error) {
	b := &index.Build{Input: a.inputFlags(cmd), Progress: a.bytesProgress}
	flags := cmd.Flags()
	flags.BoolVar(&b.Records, "fasta", false, "index the sequences of FASTA or FASTQ records")
	flags.Var((*byteSize)(&b.Memory), "memory", "stay within this much memory (default: half of this machine's)")
	flags.Var((*byteSize)(&b.MaxSize), "max-size", "refuse more text than this")
	flags.Lookup("memory").DefValue, flags.Lookup("max-size").DefValue = "", ""
	countFlag(cmd, &b.Cores, "threads", "j", "sort on `N` cores, instead of all")
	asJSON := flags.Bool("json", false, "print a line of JSON: the file, its documents and its bytes")
	return b, func(path string, made index.Summary, err error) error {
		if err == nil && *asJSON {
			a.print(a.object().String("file", path).Int("documents", made.Documents).Int64("bytes", made.Bytes).End())
		}
		return err
	}
}

func newIndexBuildCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "build [flags] -o INDEX [FILE...]",
		Short: "Build an index of the files",
		Long: `Build an index of the files. It takes about five bytes of disk for each byte of
text. Any amount of text fits in --memory, since it is sorted in parts, on all cores.
INDEX is replaced in one step, and only if every file was read.`,
		Example: `  strand index build -o books.idx books/*.txt
  strand index build --fasta --memory 4G -o genome.idx genome.fa.gz`,
	}
	build, report := a.indexBuildFlags(cmd)
	output := cmd.Flags().StringP("output", "o", "", "write the index to `INDEX`")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := checkOutput(*output, args); err != nil {
			return err
		}
		// The file is created first, so that a bad path fails before the long part.
		var made index.Summary
		_, err := a.save(*output, func(w io.Writer) (_ int64, err error) {
			made, err = build.Write(w, orStdin(args))
			return made.Bytes, err
		})
		return report(*output, made, err)
	}
	return cmd
}

func newIndexAddCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "add [flags] INDEX [FILE...]",
		Short: "Add files to an index",
		Long: `Add files to the end of an index, without sorting its old text again. INDEX is
replaced in one step, and only if every file was read.`,
		Example: `  strand index add logs.idx today.log.gz
  strand index add --fasta genomes.idx new.fa`,
	}
	build, report := a.indexBuildFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 || args[0] == "" || args[0] == input.Stdin {
			return usageError("want INDEX, a file, and then the files to add")
		}
		if err := checkOutput(args[0], args[1:]); err != nil {
			return err
		}
		made, err := build.Add(args[0], orStdin(args[1:]))
		return report(args[0], made, err)
	}
	return cmd
}
