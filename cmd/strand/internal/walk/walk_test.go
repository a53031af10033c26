package walk

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(text), 0o666))
}

// list returns the paths that a walk yields, with a note after those that fail.
func list(o Options, paths ...string) (files []string) {
	for f := range o.All(paths) {
		path := filepath.ToSlash(f.Path)
		if errors.Is(f.Err, ErrLoop) {
			path += "(loop)"
		} else if f.Err != nil {
			path += "(error)"
		}
		files = append(files, path)
	}
	return files
}

func expect(t *testing.T, o Options, paths, want string) {
	t.Helper()
	if got := strings.Join(list(o, strings.Fields(paths)...), " "); got != want {
		t.Errorf("%+v on %q:\n got %s\nwant %s", o, paths, got, want)
	}
}

func TestFolders(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"-", "a/b/c.go", "a/d.txt", "e.go"} {
		write(t, path, "")
	}
	expect(t, Options{}, "", "-")
	expect(t, Options{}, "a e.go missing", "a e.go missing")
	expect(t, Options{Folders: SkipFolders}, "a e.go", "e.go")
	o := Options{Folders: Recurse}
	expect(t, o, "", "./- a/b/c.go a/d.txt e.go")
	expect(t, o, "a// - e.go", "a/b/c.go a/d.txt - e.go")
	check(t, o.FolderNames.Add("b", false))
	expect(t, o, "a a/b/", "a/d.txt")
	o = Options{Folders: Recurse}
	check(t, o.Globs.Add("a/**/*.go"))
	expect(t, o, ". e.go", "./a/b/c.go e.go")
	current, err := os.Getwd()
	check(t, err)
	if got := list(o, current); len(got) != 1 {
		t.Errorf("under an absolute path: %q", got)
	}
}

func TestLinksAndDevices(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and /dev/null")
	}
	t.Chdir(t.TempDir())
	write(t, "a/f", "")
	write(t, "b/g", "")
	for link, target := range map[string]string{"a/b": "../b", "a/gone": "nowhere", "a/null": os.DevNull, "b/up": "../a"} {
		check(t, os.Symlink(target, link))
	}
	expect(t, Options{Folders: Recurse}, "a a/b a/null", "a/f a/b/g a/null")
	expect(t, Options{Devices: SkipDevices}, "a/f a/null -", "a/f -")
	expect(t, Options{Folders: Recurse, FollowLinks: true}, "a", "a/b/g a/b/up(loop) a/f a/gone(error) a/null")
	expect(t, Options{Folders: Recurse, FollowLinks: true, Devices: SkipDevices}, "a", "a/b/g a/b/up(loop) a/f a/gone(error)")
}

// isolateGit gives the test a home of its own, which it returns, and an empty current folder.
func isolateGit(t *testing.T) string {
	home := t.TempDir()
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "GIT_") {
			t.Setenv(name, "") // so that it is restored
			check(t, os.Unsetenv(name))
		}
	}
	t.Setenv("HOME", home)
	t.Setenv("XDG_CONFIG_HOME", home)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	t.Chdir(t.TempDir())
	return home
}

func runGit(t *testing.T, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip(err)
	}
	out, err := exec.Command("git", args...).Output()
	if err != nil {
		t.Fatalf("git %q: %v", args, err)
	}
	return string(out)
}

var ignoring = Options{Folders: Recurse, GitIgnore: true}

func sameAsGit(t *testing.T, folder, about string) {
	t.Helper()
	out := runGit(t, "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", folder)
	want := strings.FieldsFunc(out, func(r rune) bool { return r == 0 })
	got := list(ignoring, folder)
	for i := range got {
		got[i] = strings.TrimPrefix(got[i], "./")
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Fatalf("in %s, with%s:\n got %q\nwant %q", folder, about, got, want)
	}
}

func TestGitIgnoreEqualsGit(t *testing.T) {
	home := isolateGit(t)
	runGit(t, "init", "-q")
	rng := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	for _, folder := range []string{"", "a/", "a/a/", "a/b/", "a/b/a/", "b/", "b/c.o/"} {
		for _, name := range []string{"c", "D.o", "é", "#e", "!f", "g h", "[i]"} {
			write(t, folder+name, "")
		}
	}
	runGit(t, "add", "-f", "b/c.o/c", "a/D.o")
	rounds := 150
	if testing.Short() {
		rounds = 25
	}
	for round := range rounds {
		if round == rounds*4/5 {
			runGit(t, "config", "core.ignoreCase", "true")
		}
		about := ""
		for _, path := range []string{".gitignore", "a/.gitignore", "a/b/.gitignore", ".git/info/exclude", filepath.Join(home, "git", "ignore")} {
			rules := pick("", "", "\ufeff")
			for range rng.IntN(4) {
				rules += pick("", "", "!") + pick("", "", "", "/", "**/", "a/", "*/", "a/**/", "b/")
				rules += pick("a", "b", "c", "*", "**", "*.o", "d.o", "?", "??", "é", "#e", `\#e`, `\!f`, "g h", `\[i]`, "[a-c]", "[!a]", "[[:alpha:]].*", "[c")
				rules += pick("", "", "", "/", "/**", "/*", " ") + pick("\n", "\n", "\r\n")
			}
			write(t, path, rules)
			about += fmt.Sprintf("\n%s: %q", path, rules)
		}
		sameAsGit(t, ".", about)
		if slices.Contains(list(ignoring), "a/b/c") {
			sameAsGit(t, "a/b", about)
		}
	}
}

func TestGitIgnoreInOtherLayouts(t *testing.T) {
	home := isolateGit(t)
	for _, path := range []string{"main/a.log", "main/a.tmp", "main/a.own", "main/out/b.txt", "main/inner/c.log", "main/inner/c.txt"} {
		write(t, path, "")
	}
	write(t, "main/.gitignore", "*.log\nout/\n")
	write(t, "main/inner/.gitignore", "*.txt\n")
	expect(t, ignoring, "main", "main/.gitignore main/a.own main/a.tmp main/inner/.gitignore")

	runGit(t, "init", "-q", "main")
	runGit(t, "init", "-q", "main/inner")
	runGit(t, "config", "--global", "core.excludesFile", "~/rules")
	write(t, filepath.Join(home, "rules"), "*.own\n")
	write(t, "main/.git/info/exclude", "*.tmp\n")
	expect(t, ignoring, "main", "main/.gitignore main/inner/.gitignore main/inner/c.log")
	expect(t, ignoring, "main/out main/a.log", "main/out/b.txt main/a.log")
	withGlob := ignoring
	check(t, withGlob.Globs.Add("a.log"))
	expect(t, withGlob, "main", "main/a.log")

	runGit(t, "-C", "main", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-q", "--allow-empty", "-m", "start")
	runGit(t, "-C", "main", "worktree", "add", "-q", "../linked")
	write(t, "linked/d.tmp", "")
	write(t, "linked/d.txt", "")
	expect(t, ignoring, "linked", "linked/d.txt")

	t.Setenv("PATH", "")
	expect(t, ignoring, "main", "main/.gitignore main/a.own main/inner/.gitignore main/inner/c.log")
}

func TestListerEqualsReadDir(t *testing.T) {
	dir := t.TempDir() + separator
	for i := range 300 { // more than one call lists
		write(t, dir+fmt.Sprintf("%x%s", i*7919%1000, strings.Repeat("x", 120))+[]string{"", "/f"}[i%2], "")
	}
	var l lister
	for _, prefix := range []string{dir, "", filepath.Dir(os.DevNull) + separator, dir + "missing" + separator} {
		got, gotErr := l.list(prefix)
		if want, wantErr := listPortably(prefix); !slices.Equal(got, want) || (gotErr == nil) != (wantErr == nil) {
			t.Errorf("%s: got %d entries and %v, want %d and %v", prefix, len(got), gotErr, len(want), wantErr)
		}
	}
}
