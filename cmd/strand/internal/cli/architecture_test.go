package cli

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

const module = "github.com/strand/strand/"

// listPackages returns a field of go list for each package, by its path in the module.
func listPackages(t *testing.T, field string) map[string][]string {
	t.Helper()
	list := exec.Command("go", "list", "-f", "{{.ImportPath}} {{join ."+field+" \" \"}}", "./...")
	list.Dir = root
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	packages := map[string][]string{}
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		packages[strings.TrimPrefix(paths[0], module)] = paths[1:]
	}
	return packages
}

func isPublic(name string) bool {
	return !strings.Contains("/"+name, "/internal/") && !strings.HasPrefix(name, "cmd/")
}

// The architecture page has a row for each package. Its last cell names, of the
// library's public packages, those that the package imports.
func TestArchitecturePage(t *testing.T) {
	page, packages := readAll(t, "docs/architecture.md")["docs/architecture.md"], listPackages(t, "Imports")
	rows := map[string]string{}
	for _, row := range regexp.MustCompile("(?m)^\\| `([a-z/]+)` \\|[^|]+\\|([^|]*)\\|$").FindAllStringSubmatch(page, -1) {
		if rows[row[1]] = strings.TrimSpace(row[2]); packages[row[1]] == nil {
			t.Errorf("there is a row for %s, but no such package", row[1])
		}
	}
	for name, paths := range packages {
		var imports []string
		for _, path := range paths {
			if imported, ours := strings.CutPrefix(path, module); ours && isPublic(imported) {
				imports = append(imports, "`"+imported+"`")
			}
		}
		if last, ok := rows[name]; !ok || last != strings.Join(imports, ", ") {
			t.Errorf("no row for %s that ends in %q", name, strings.Join(imports, ", "))
		}
	}
}

// pointsUp reports whether one package of the module may not import another.
func pointsUp(importer, imported string) bool {
	layer := func(name string) int {
		switch top, _, _ := strings.Cut(name, "/"); top {
		case "internal":
			return 0
		case "keyword", "regexset":
			return 2
		case "cmd":
			return 3
		}
		return 1
	}
	facade, _, isEngine := strings.Cut(importer, "/internal/")
	return layer(imported) > layer(importer) || isEngine && imported == facade
}

func TestImportsPointDown(t *testing.T) {
	for importer, imported := range map[string]string{"internal/input": "multi", "multi": "keyword", "multi/internal/plan": "multi"} {
		if !pointsUp(importer, imported) || pointsUp(imported, importer) {
			t.Errorf("%s should lie below %s", importer, imported)
		}
	}
	for name, paths := range listPackages(t, "Imports") {
		for _, path := range paths {
			if imported, ours := strings.CutPrefix(path, module); ours && pointsUp(name, imported) {
				t.Errorf("%s imports %s, which lies above it", name, imported)
			}
		}
	}
}

func TestLibraryDependencies(t *testing.T) {
	for name, paths := range listPackages(t, "Deps") {
		for _, path := range paths {
			host, _, _ := strings.Cut(path, "/")
			allowed := !strings.Contains(host, ".") || strings.HasPrefix(path, module) || strings.HasPrefix(path, "golang.org/x/sys/") ||
				name == "keyword" && strings.HasPrefix(path, "golang.org/x/text/")
			if isPublic(name) && !allowed {
				t.Errorf("%s depends on %s", name, path)
			}
		}
	}
}
