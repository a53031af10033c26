package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
)

const root = "../../../.."

// readAll returns the contents of the files that match the globs, by path from the root.
func readAll(t *testing.T, globs ...string) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, glob := range globs {
		paths, err := filepath.Glob(filepath.Join(root, glob))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no file matches %s: %v", glob, err)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			files[strings.TrimPrefix(filepath.ToSlash(path), root+"/")] = string(data)
		}
	}
	return files
}

func pages(t *testing.T) map[string]string {
	return readAll(t, "README.md", "docs/*.md", "docs/commands/*.md")
}

func codeBlocks(page, language string) (blocks []string) {
	for _, m := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, m[1])
	}
	return blocks
}

// Each page's console blocks run in order, in a folder that has the samples.
func TestDocsConsoleBlocks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the examples are for sh")
	}
	for name, page := range pages(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "samples"), os.DirFS(root+"/samples")); err != nil {
				t.Fatal(err)
			}
			session := "\n" + strings.Join(codeBlocks(page, "console"), "")
			for _, step := range strings.Split(session, "\n$ ")[1:] {
				line, want, _ := strings.Cut(step, "\n")
				cmd := exec.Command("sh", "-c", strings.Replace(line, "go run ./cmd/strand", "strand", 1))
				cmd.Dir = dir
				got, err := cmd.CombinedOutput()
				if strings.TrimSuffix(string(got), "\n") != strings.TrimSuffix(want, "\n") || err != nil && cmd.ProcessState.ExitCode() > 2 {
					t.Errorf("$ %s\n%s(%v)\nthe page has:\n%s", line, got, err, want)
				}
			}
		})
	}
}

// Go code in the docs is taken from Examples, which go test compiles and runs.
func TestDocsGoBlocks(t *testing.T) {
	var tested []string
	for _, source := range readAll(t, "*/example_test.go") {
		for line := range strings.Lines(source) {
			tested = append(tested, strings.TrimSpace(line))
		}
	}
	for name, page := range pages(t) {
		for line := range strings.Lines(strings.Join(codeBlocks(page, "go"), "")) {
			if !slices.Contains(tested, strings.TrimSpace(strings.TrimPrefix(line, "import "))) {
				t.Errorf("%s: no Example has the line %q", name, line)
			}
		}
	}
}

func TestDocsLinks(t *testing.T) {
	for name, page := range pages(t) {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+)[#)]`).FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(root, filepath.Dir(name), link[1])); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
