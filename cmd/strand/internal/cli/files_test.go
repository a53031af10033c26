package cli

import (
	"os"
	"strings"
	"testing"
)

// savedForms are ways in which people save the same text; see saveAs.
var savedForms = []string{
	"", "bom", "bom utf-16le", "bom utf-16be", "crlf", "unended", "nfd", "gzip", "zstd", "xz", "nfd crlf unended bom utf-16le gzip",
}

func saveForm(t *testing.T, name, text, form string) string {
	t.Helper()
	stored, err := saveAs([]byte(text), strings.Fields(form)...)
	if err != nil {
		t.Fatal(err)
	}
	return writeFile(t, t.TempDir(), name, stored)
}

func TestFindReadsEveryForm(t *testing.T) {
	const list, text = "Müller\ncafé\n", "Müller\nMuller\n\nle café\ncafé\n"
	for _, textForm := range savedForms {
		textPath := saveForm(t, "text", text, textForm)
		for _, listForm := range append(savedForms, "blanks", "blanks crlf") {
			listPath := saveForm(t, "list", list, listForm)
			for flags, want := range map[string]string{"-n": "1:Müller\n4:le café\n5:café\n", "-nxi": "1:Müller\n5:café\n"} {
				if strings.Contains(textForm, "nfd") {
					want = strings.NewReplacer("ü", "u\u0308", "é", "e\u0301").Replace(want)
				}
				if got, stderr := inProcess("find", flags, "-f", listPath, textPath); got != (outcome{stdout: want}) || stderr != "" {
					t.Errorf("%s, list %q, text %q: %v %s", flags, listForm, textForm, got, stderr)
				}
			}
		}
	}
}

func TestReplaceKeepsEveryForm(t *testing.T) {
	for _, form := range savedForms {
		path := saveForm(t, "text", "Müller\n\nle café 😀\n", form)
		pairs := saveForm(t, "pairs", "Müller\tМир\ncafé\ttea\n", form)
		if got, stderr := inProcess("replace", "--in-place", "-f", pairs, path); got != (outcome{}) || stderr != "" {
			t.Errorf("%q: %v %s", form, got, stderr)
		}
		got, want := readFile(t, path), readFile(t, saveForm(t, "want", "Мир\n\nle tea 😀\n", form))
		if form == "xz" { // the dictionary's size may differ
			unpacked, _ := inProcess("find", "", path)
			got, want = got[:12]+unpacked.stdout, want[:12]+"Мир\n\nle tea 😀\n"
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", form, got, want)
		}
	}
}

func TestOtherEncodingIsNeverASilentMiss(t *testing.T) {
	for form, encoding := range map[string]string{"windows-1252": "windows-1252", "utf-16le": "utf-16le", "utf-16be gzip": "utf-16be"} {
		path := saveForm(t, "text", "le café\n", form)
		for _, args := range [][]string{{"find", "café", path}, {"find", "-f", path, path}, {"replace", "-e", "café", "--mask", path}} {
			if got, stderr := inProcess(args...); got.status == 0 || !strings.Contains(stderr, "--encoding") || !strings.Contains(stderr, "--raw") {
				t.Errorf("%q in %s: %v %q", args, form, got, stderr)
			}
			if got, stderr := inProcess(append(args, "--encoding", encoding)...); got.status != 0 || stderr != "" {
				t.Errorf("%q in %s, named: %v %q", args, form, got, stderr)
			}
		}
	}
}

func TestCutOffFileIsNeverAShortCount(t *testing.T) {
	for _, form := range []string{"gzip cut", "zstd cut"} {
		got, stderr := inProcess("find", "-c", "line", saveForm(t, "text", strings.Repeat("line\n", 100_000), form))
		if got != (outcome{status: exitError}) || !strings.Contains(stderr, "cut off") {
			t.Errorf("%s: %v %q", form, got, stderr)
		}
	}
}

func TestALargeFileOfLoneCRsIsDoubted(t *testing.T) {
	path := writeFile(t, t.TempDir(), "text", strings.Repeat(strings.Repeat("word ", 1000)+"\r", 300))
	if got, stderr := inProcess("find", "-c", "word", path); got.stdout != "1\n" || strings.Count(stderr, "CR alone") != 1 {
		t.Errorf("%v %q", got, stderr)
	}
}

func TestEndlessLineIsRefused(t *testing.T) {
	// Packed members may be repeated, so this small file unpacks to a line of 64 GiB.
	member := readFile(t, saveForm(t, "member", strings.Repeat("a", 16<<20), "zstd"))
	path := writeFile(t, t.TempDir(), "endless.zst", strings.Repeat(member, 4096))
	got, stderr := inProcess("find", "--max-line", "32M", "b", path)
	if got.status != exitError || !strings.Contains(stderr, "endless.zst: over the line length limit of 32 MiB") {
		t.Errorf("%v %q", got, stderr)
	}
}

func TestTooManyPatternsAreRefused(t *testing.T) {
	list := writeFile(t, t.TempDir(), "list", strings.Repeat("0123456789abcde\n", 1<<20+1))
	for flag, want := range map[string]string{"--errors=1": "near pattern bytes limit of 16 MiB", "--algorithm=automaton": "textbook pattern bytes limit of 4 MiB"} {
		if got, stderr := inProcess("find", flag, "-f", list, list); got.status != exitError || !strings.Contains(stderr, want) {
			t.Errorf("%s: %v %q", flag, got, stderr)
		}
	}
}

// A shrinker empties a file when it is first written to.
type shrinker struct{ path string }

func (s shrinker) Write(p []byte) (int, error) { return len(p), os.Truncate(s.path, 0) }

func TestFileThatShrinks(t *testing.T) {
	for _, args := range [][]string{{"find", "line"}, {"replace", "-e", "line", "--mask"}} {
		path := writeFile(t, t.TempDir(), "text", strings.Repeat("line\n", 2_000_000))
		var stderr strings.Builder
		if status := newApp(shrinker{path}, &stderr).run(append(args, path)); status != exitOK {
			t.Errorf("%q: status %d, %s", args, status, &stderr)
		}
	}
}

func TestInPlaceEndsWithACountOnATerminal(t *testing.T) {
	for terminal, want := range map[bool]string{true: "3 replacements in 2 files\n", false: ""} {
		dir := t.TempDir()
		for name, text := range map[string]string{"a": "x x", "b": "x", "c": "none"} {
			writeFile(t, dir, name, text)
		}
		var out strings.Builder
		a := newApp(&out, &out)
		a.terminal = terminal
		if status := a.run([]string{"replace", "-re", "x\ty", "--in-place", dir}); status != exitOK || out.String() != want {
			t.Errorf("status %d, %q", status, &out)
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
