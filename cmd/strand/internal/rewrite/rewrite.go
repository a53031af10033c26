// Package rewrite writes files again with their matches replaced: to the output,
// in place, or as a diff. It knows of matching only through a [Replacer].
package rewrite

import (
	"bufio"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"

	"github.com/strand/strand/cmd/strand/internal/diff"
	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/internal/input"
)

// A Replacer finds matches and knows what stands in for each. It is safe for
// concurrent use.
type Replacer interface {
	// Open opens a text, and has opts.Warn hear of whatever could hide a match in it.
	Open(path string, opts input.Options) (*input.Reader, error)
	// Matches reads text up to its first match, and reports whether it has one.
	Matches(text *input.Reader) (bool, error)
	// Rewrite passes text through the Editor that text.Edit(w) returns, and
	// counts the matches that it replaced.
	Rewrite(w io.Writer, text *input.Reader) (replaced int, err error)
}

// A Mode is where the result goes.
type Mode int

// The modes. Only Print takes binary files.
const (
	Print Mode = iota
	InPlace
	Diff
)

// A Job says what to replace, in which files, and where the result goes.
type Job struct {
	Replacer Replacer
	Input    input.Options
	Walk     walk.Options
	Lists    []string // the files that the patterns came from, which a walk passes over
	Mode     Mode
	JSON     bool // with InPlace, print a line for each file that is named or changed
	Style    diff.Style

	Out     *bufio.Writer
	OutFile fs.FileInfo // if Out is a regular file, so that it is not read
	Fail    func(error) // hears of a file that could not be rewritten

	own  []fs.FileInfo // of Lists and OutFile
	here string        // the current folder, with its links followed
}

// filesAhead is how many files may be prepared ahead of the one being reported.
const filesAhead = 64

// Run rewrites the files under paths, on all cores, and reports on them in order.
// An error is a failure to write to j.Out.
func (j *Job) Run(paths []string) (Total, error) {
	j.own = []fs.FileInfo{j.OutFile}
	for _, list := range j.Lists {
		info, _ := os.Stat(list) // nil is the same as no file
		j.own = append(j.own, info)
	}
	j.here, _ = os.Getwd()                    // without it, relative paths are taken as they are
	j.here, _ = filepath.EvalSymlinks(j.here) // likewise

	var stopped atomic.Bool
	r := &report{Job: j}
	var err error
	for f := range j.prepareAll(paths, &stopped) {
		if <-f.done; err != nil {
			continue // a file that is being replaced is seen through
		}
		if j.Mode == Print && f.Err == nil {
			f.Err = f.print()
		} else if j.Mode == Diff && f.wanted {
			f.Err = f.printDiff()
		}
		err = r.add(f)
		stopped.Store(err != nil)
	}
	r.finish()
	return r.total, err
}

// prepareAll sends the files in order, each before it is prepared.
func (j *Job) prepareAll(paths []string, stopped *atomic.Bool) <-chan *file {
	ordered, todo := make(chan *file, filesAhead), make(chan *file, filesAhead)
	// Much of the time goes to waiting for the disk to sync, so there are more workers than cores.
	const spareWorkers = 2
	for range runtime.GOMAXPROCS(0) + spareWorkers {
		go func() {
			for f := range todo {
				if f.Err == nil && !stopped.Load() {
					f.Err = f.prepare()
				}
				close(f.done)
			}
		}()
	}
	go func() {
		defer close(ordered)
		defer close(todo)
		// A file that is reached twice is taken once, since a second pass would undo a swap.
		mayRepeat, seen := j.Mode != Print && (len(paths) > 1 || j.Walk.FollowLinks), map[string]bool{}
		for found := range j.Walk.All(paths) {
			if stopped.Load() {
				return
			}
			if mayRepeat && found.Err == nil {
				target := j.resolve(found.Path)
				if seen[target] {
					continue
				}
				seen[target] = true
			}
			f := &file{Job: j, File: found, done: make(chan struct{})}
			ordered <- f
			todo <- f
		}
	}()
	return ordered
}

// resolve returns the absolute path that path leads to, or path if it leads nowhere.
func (j *Job) resolve(path string) string {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	if !filepath.IsAbs(target) {
		target = filepath.Join(j.here, target)
	}
	return target
}
