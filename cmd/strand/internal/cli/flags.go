package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/grep"
	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/internal/input"
)

// inputFlags gives cmd --raw and --encoding, and returns the options they set.
func (a *app) inputFlags(cmd *cobra.Command) *input.Options {
	opts := &input.Options{Warn: a.warn, Memory: memory.Total}
	cmd.Flags().BoolVar(&opts.Raw, "raw", false, "take bytes as they are: no unpacking, decoding, CRLF or other spellings")
	cmd.Flags().Var(&opts.Encoding, "encoding", "encoding of files that are not UTF-8 and have no byte-order mark")
	exclusive(cmd, "raw", "encoding")
	complete(cmd, "encoding", "utf-16le", "utf-16be", "windows-1250", "windows-1251", "windows-1252", "latin1",
		"latin2", "macintosh", "koi8-r", "shift_jis", "euc-jp", "euc-kr", "gbk", "gb18030", "big5")
	return opts
}

// maxLineFlag gives --max-line to a command that reads lines or blocks.
func maxLineFlag(cmd *cobra.Command, opts *input.Options) {
	opts.MaxLine = input.DefaultMaxLine
	cmd.Flags().Var((*byteSize)(&opts.MaxLine), "max-line", "refuse a line longer than this")
}

// countFlag defines a flag that takes a count. Without it, *place is grep.NoLimit.
func countFlag(cmd *cobra.Command, place *int, name, short, usage string) {
	*place = grep.NoLimit
	cmd.Flags().FuncP(name, short, usage, func(text string) (err error) {
		if *place, err = strconv.Atoi(text); err != nil || *place < 0 {
			return errors.New("want a number, 0 or more")
		}
		return nil
	})
}

// complete offers values for a flag in shell completion.
func complete(cmd *cobra.Command, flag string, values ...string) {
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)); err != nil {
		panic(err) // the flag was not defined
	}
}

// orStdin returns the files to read: paths, or standard input if there are none.
func orStdin(paths []string) []string {
	if len(paths) == 0 {
		return []string{input.Stdin}
	}
	return paths
}

// A byteSize is a flag such as 4096, 64K, 512MiB or 2G. Units are powers of 1024.
type byteSize int

func (s *byteSize) Set(text string) error {
	digits := strings.TrimRight(strings.ToUpper(text), "KMGTIB ")
	unit := strings.TrimSpace(strings.ToUpper(text)[len(digits):])
	power := slices.Index([]string{"", "K", "M", "G", "T"}, strings.TrimSuffix(strings.TrimSuffix(unit, "IB"), "B"))
	n, err := strconv.Atoi(digits)
	if err != nil || n <= 0 || power < 0 {
		return errors.New("want a size such as 4096, 64K, 512M or 2G")
	}
	if n > math.MaxInt>>(10*power) {
		return errors.New("more than this machine can address")
	}
	*s = byteSize(n << (10 * power))
	return nil
}

func (s *byteSize) String() string { return input.FormatSize(int64(*s)) }
func (*byteSize) Type() string     { return "SIZE" }

// A choice is a flag that takes one of a few words.
type choice struct {
	value   string
	allowed []string
}

// choiceFlag defines a choice and returns the place of its value.
func choiceFlag(cmd *cobra.Command, name, value, usage string, allowed ...string) *string {
	c := &choice{value, allowed}
	cmd.Flags().Var(c, name, usage+": "+strings.Join(allowed, ", "))
	complete(cmd, name, allowed...)
	return &c.value
}

func (c *choice) Set(word string) error {
	if !slices.Contains(c.allowed, word) {
		return fmt.Errorf("want one of %s", strings.Join(c.allowed, ", "))
	}
	c.value = word
	return nil
}

func (c *choice) String() string { return c.value }
func (*choice) Type() string     { return "NAME" }
