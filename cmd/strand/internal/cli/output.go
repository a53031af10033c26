package cli

// Where output goes, and keeping it off the inputs.

import (
	"io"
	"os"

	"github.com/strand/strand/cmd/strand/internal/outfile"
	"github.com/strand/strand/internal/input"
)

// save replaces the file at path with what fill writes, and returns its size.
func (a *app) save(path string, fill func(io.Writer) (int64, error)) (size int64, err error) {
	if namesStdout(path) {
		return fill(a.out)
	}
	err = outfile.WritePlain(path, nil, input.Options{Warn: a.warn}, func(w io.Writer) (err error) {
		size, err = fill(w)
		return err
	})
	return size, err
}

// checkOutput refuses an -o that names no file, or one of the inputs.
func checkOutput(output string, inputs []string) error {
	if output == "" || output == input.Stdin {
		return usageError("name the file to write with -o")
	}
	target, _ := os.Stat(output) // nil is the same as no file
	for _, path := range inputs {
		if source, err := os.Stat(path); err == nil && source.Mode().IsRegular() && os.SameFile(source, target) {
			return fileError(path, input.ErrIsOutput)
		}
	}
	return nil
}

// namesStdout reports whether path is a name of standard output. Replacing the
// file behind it would lose what else the shell writes there.
func namesStdout(path string) bool {
	return path == "/dev/stdout" || path == "/dev/fd/1" || path == "/proc/self/fd/1"
}

// outputFile describes standard output if it is a regular file, which a command
// that prints what it reads must not read. Otherwise it returns nil.
func outputFile() os.FileInfo {
	if info, err := os.Stdout.Stat(); err == nil && info.Mode().IsRegular() {
		return info
	}
	return nil
}

// refuseOwnOutput refuses a path that standard output also leads to. A command
// that prints as it reads would never reach the end of it.
func refuseOwnOutput(paths ...string) error {
	output := outputFile()
	for _, path := range paths {
		info, _ := os.Stat(path) // nil is the same as no file
		if path == input.Stdin {
			info, _ = os.Stdin.Stat()
		}
		if os.SameFile(info, output) {
			return fileError(input.Name(path), input.ErrIsOutput)
		}
	}
	return nil
}
