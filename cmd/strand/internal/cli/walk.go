package cli

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/internal/input"
)

// walkFlags gives cmd the flags that choose files in folders. The value that
// opts.GitIgnore has is the default of --gitignore.
func walkFlags(cmd *cobra.Command, opts *walk.Options) {
	flags := cmd.Flags()
	setFlag(cmd, &opts.Folders, walk.Recurse, "recursive", "r", "take the files in folders; with no FILE, in the current one")
	switchFlag(cmd, "dereference-recursive", "R", "like -r, but follow every symbolic link", func() {
		opts.Folders, opts.FollowLinks = walk.Recurse, true
	})
	flags.Func("include", "take only files whose names match `GLOB`", func(glob string) error { return opts.FileNames.Add(glob, true) })
	flags.Func("exclude", "skip files whose names match `GLOB`", func(glob string) error { return opts.FileNames.Add(glob, false) })
	flags.Func("exclude-from", "skip files whose names match a glob in `FILE`", func(path string) error {
		list, err := input.ReadList(path, input.Options{})
		if err != nil {
			return input.Cause(err)
		}
		for i, glob := range list.Entries {
			if err := opts.FileNames.Add(glob, false); err != nil {
				return input.Cause(list.ErrorAt(i, err))
			}
		}
		return nil
	})
	flags.Func("exclude-dir", "skip folders whose names match `GLOB`", func(glob string) error { return opts.FolderNames.Add(glob, false) })
	flags.FuncP("glob", "g", "in folders, take only paths that match `GLOB`, or with !GLOB skip them", opts.Globs.Add)
	flags.BoolVar(&opts.GitIgnore, "gitignore", opts.GitIgnore, "in folders, skip .git and what git ignores")
}

// switchFlag defines a flag that takes no argument, and calls turnOn where it stands.
func switchFlag(cmd *cobra.Command, name, short, usage string, turnOn func()) {
	cmd.Flags().BoolFuncP(name, short, usage, func(text string) error {
		on, err := strconv.ParseBool(text)
		if on {
			turnOn()
		}
		return errors.Unwrap(err)
	})
}

// setFlag defines a flag that sets *place to value. Of several, the last wins.
func setFlag[T comparable](cmd *cobra.Command, place *T, value T, name, short, usage string) {
	switchFlag(cmd, name, short, usage, func() { *place = value })
}
