package walk

// The ignore files are read here and matched by package gitignore, so they count
// where git is not installed, and outside a repository too. Git itself, if it is
// there, is asked for what only it can say: its settings, and which files it
// tracks, since it never ignores those.

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

const (
	gitFolder     = ".git"
	gitIgnoreFile = ".gitignore"
)

// A gitScope is what git would ignore in one folder.
type gitScope struct {
	*repository
	folder  string       // from the repository's top, with a slash after each name
	ignored bool         // the folder, which is walked for its tracked files
	files   []ignoreFile // the later overrule the earlier
	rules   *rules       // nil if there are none
}

// A repository is a git work tree, or a folder that is in none.
type repository struct {
	ignoresCase bool
	tracked     func() []string // sorted
}

func outsideRepository() *gitScope {
	return &gitScope{repository: &repository{tracked: func() []string { return nil }}}
}

// gitScopeOf returns the scope of a named folder, with the rules of the folders
// above it. If those ignore the folder itself they are dropped, as it was asked for.
func gitScopeOf(prefix string) (*gitScope, error) {
	top, err := filepath.Abs(prefix)
	if err == nil {
		top, err = filepath.EvalSymlinks(top)
	}
	if err != nil {
		return nil, err
	}
	var below []string
	for !exists(filepath.Join(top, gitFolder)) {
		if top == filepath.Dir(top) {
			return outsideRepository(), nil
		}
		top, below = filepath.Dir(top), append(below, filepath.Base(top))
	}
	s := outsideRepository()
	for i, name := range slices.Backward(below) {
		if i == len(below)-1 {
			if err := s.openRepository(top); err != nil {
				return nil, err
			}
		}
		if info, err := os.Lstat(filepath.Join(top, gitIgnoreFile)); err == nil && info.Mode().IsRegular() {
			if err := s.read(filepath.Join(top, gitIgnoreFile)); err != nil {
				return nil, err
			}
		}
		if s.matches(name, true) {
			return outsideRepository(), nil
		}
		top, s = filepath.Join(top, name), s.child(name)
	}
	return s, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// child returns the scope of a folder in that of s, before enter has seen it.
func (s *gitScope) child(name string) *gitScope {
	if s == nil {
		return nil
	}
	return &gitScope{repository: s.repository, folder: s.folder + name + "/", ignored: s.matches(name, true), files: slices.Clip(s.files), rules: s.rules}
}

// enter takes in the rules that the folder's own entries bring.
func (s *gitScope) enter(prefix string, entries []entry) error {
	find := func(name string) (int, bool) {
		return slices.BinarySearchFunc(entries, prefix+name, func(e entry, path string) int { return cmp.Compare(e.path, path) })
	}
	if _, found := find(gitFolder); found {
		if err := s.openRepository(cmp.Or(prefix, ".")); err != nil {
			return err
		}
	}
	if i, found := find(gitIgnoreFile); found && entries[i].kind.IsRegular() { // git follows no link here
		return s.read(prefix + gitIgnoreFile)
	}
	return nil
}

// openRepository starts s afresh at the top of a work tree.
func (s *gitScope) openRepository(top string) error {
	*s = gitScope{repository: &repository{}}
	var usersRules string
	if config := os.Getenv("XDG_CONFIG_HOME"); config != "" {
		usersRules = filepath.Join(config, "git", "ignore")
	} else if home, err := os.UserHomeDir(); err == nil {
		usersRules = filepath.Join(home, ".config", "git", "ignore")
	}
	for _, setting := range git(top, "config", "-z", "--type=path", "--get-regexp", `^core\.(excludesfile|ignorecase)$`) {
		if key, value, _ := strings.Cut(setting, "\n"); key == "core.ignorecase" {
			s.ignoresCase = slices.Contains([]string{"true", "yes", "on", "1"}, strings.ToLower(value))
		} else {
			usersRules = resolve(top, value)
		}
	}
	s.tracked = sync.OnceValue(func() []string {
		paths := git(top, "ls-files", "-z")
		for i := range paths {
			paths[i] = s.fold(paths[i])
		}
		slices.Sort(paths)
		return paths
	})
	for _, path := range []string{usersRules, filepath.Join(commonFolder(top), "info", "exclude")} {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			if err := s.read(path); err != nil {
				return err
			}
		}
	}
	return nil
}

// commonFolder returns the folder that holds info/exclude. In a submodule or a
// linked work tree, .git is a file that points towards it.
func commonFolder(top string) string {
	follow := func(from, file, label string) (string, bool) {
		path := filepath.Join(from, file)
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return path, false
		}
		text, err := os.ReadFile(path)
		return resolve(from, strings.TrimSpace(strings.TrimPrefix(string(text), label))), err == nil
	}
	own, _ := follow(top, gitFolder, "gitdir:")
	if common, ok := follow(own, "commondir", ""); ok {
		return common
	}
	return own
}

func resolve(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}

// git returns the NUL-ended fields that a command prints in a work tree, or none
// if git is missing or refuses. The repository's settings can start no program.
func git(top string, args ...string) []string {
	cmd := exec.Command("git", append([]string{"-C", top, "-c", "core.fsmonitor=false", "-c", "protocol.allow=never"}, args...)...)
	// Inside a hook these name the hook's repository, which need not be this one.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains([]string{"GIT_DIR", "GIT_COMMON_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"}, name)
	})
	cmd.Env = append(cmd.Env, "GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=")
	out, err := cmd.Output()
	if err != nil || len(out) == 0 {
		return nil
	}
	return strings.Split(string(out[:len(out)-1]), "\x00")
}

// read adds the rules of a file, which apply from the folder of s down.
func (s *gitScope) read(path string) error {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	s.files = append(s.files, ignoreFile{folder: s.fold(strings.TrimSuffix(s.folder, "/")), text: s.fold(string(text))})
	s.rules = newRules(s.files)
	return nil
}

// fold lowers the case of ASCII letters, if the repository ignores it.
func (r *repository) fold(text string) string {
	if !r.ignoresCase {
		return text
	}
	folded := []byte(text)
	for i, c := range folded {
		if 'A' <= c && c <= 'Z' {
			folded[i] += 'a' - 'A'
		}
	}
	return string(folded)
}

// matches reports whether the rules exclude an entry of the folder, or a folder above it.
func (s *gitScope) matches(name string, isFolder bool) bool {
	return s.ignored || s.rules != nil && s.rules.exclude(s.fold(s.folder+name), isFolder)
}

// ignores reports whether git ignores an entry of the folder, and all that is in it.
func (s *gitScope) ignores(name string, isFolder bool) bool {
	if !s.matches(name, isFolder) {
		return false
	}
	path, tracked := s.fold(s.folder+name), s.tracked()
	if _, found := slices.BinarySearch(tracked, path); found || !isFolder {
		return !found
	}
	next, _ := slices.BinarySearch(tracked, path+"/")
	return next == len(tracked) || !strings.HasPrefix(tracked[next], path+"/")
}
