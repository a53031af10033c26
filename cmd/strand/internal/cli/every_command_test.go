package cli

import (
	"encoding/hex"
	"encoding/json"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// readers has a use of each command, in which F is a file that it reads. A
// semicolon parts the steps.
var readers = []string{
	"find -n -f F plain",
	"find -n -f plain F",
	"replace -f F --mask plain",
	"compile -f F -o saved; find -c --matcher saved plain",
	"index build -o saved F; index count saved -f plain",
	"index build -o saved plain; index count saved -f F",
	"index build -o saved other; index add saved F; index count saved -f plain",
	"index build -o saved F; index locate saved café",
	"repeats F",
	"common F other",
	"lookup -d F --near 1 Muller cafe",
	"distance --files F other",
	"sort F",
	"analyze --file F",
}

const readersText = "Müller\nle café noir\nun café au lait\n"

// runReader runs one of readers with stored as the file called name.
func runReader(t *testing.T, use, name string, stored []byte, terminal bool, flags ...string) (o outcome, stderr string) {
	t.Helper()
	writeFile(t, ".", "plain", readersText)
	writeFile(t, ".", "other", "a noir novel\n")
	writeFile(t, ".", name, stored)
	var out, errs strings.Builder
	for step := range strings.SplitSeq(use, ";") {
		args := strings.Fields(step)
		for i := range args {
			if args[i] == "F" {
				args[i] = name
			}
		}
		args = append(args, flags...)
		a := newApp(&out, &errs)
		a.terminal = terminal
		if o.status = a.run(args); o.status == exitError {
			break
		}
	}
	o.stdout = out.String()
	return o, errs.String()
}

func readersTextAs(t *testing.T, form string) []byte {
	t.Helper()
	stored, err := saveAs([]byte(readersText), strings.Fields(form)...)
	if err != nil {
		t.Fatal(err)
	}
	return stored
}

func TestEveryCommandReadsEveryForm(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, use := range readers {
		want, _ := runReader(t, use, "f", []byte(readersText), false)
		for _, form := range append(savedForms, "windows-1252") {
			if strings.Contains(form, "nfd") && (strings.HasPrefix(use, "analyze") || strings.HasPrefix(use, "common")) {
				continue // they count the code points or bytes that are there
			}
			var flags []string
			if form == "windows-1252" {
				flags = []string{"--encoding", form}
			}
			got, stderr := runReader(t, use, "f", readersTextAs(t, form), false, flags...)
			if got.stdout = norm.NFC.String(got.stdout); got != want || got.status != exitOK || stderr != "" {
				t.Errorf("%s, on %q:\n got %v %s\nwant %v", use, form, got, stderr, want)
			}
		}
	}
}

func TestEveryCommandRefusesACutOffFile(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, use := range readers {
		for _, form := range []string{"gzip cut", "zstd cut", "xz cut"} {
			if got, stderr := runReader(t, use, "f", readersTextAs(t, form), false); got.status != exitError || !strings.Contains(stderr, "f: "+strings.Fields(form)[0]+" data is cut off") {
				t.Errorf("%s, on %q: %v %s", use, form, got, stderr)
			}
		}
	}
}

func TestEveryCommandReadsBzip2(t *testing.T) {
	t.Chdir(t.TempDir())
	stored, err := hex.DecodeString("425a683931415926535947915190000004559c0010400000022b259600002000040800200021a2643134d342869a60026454bd26a075c8c7051a657ccb11e0cd6562fe2ee48a70a1208f22a320")
	if err != nil {
		t.Fatal(err)
	}
	for _, use := range readers {
		want, _ := runReader(t, use, "f", []byte(readersText), false)
		if got, stderr := runReader(t, use, "f", stored, false); got != want || stderr != "" {
			t.Errorf("%s:\n got %v %s\nwant %v", use, got, stderr, want)
		}
	}
}

func TestEveryCommandNamesWhatItCannotUnpack(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, use := range readers {
		for name, stored := range map[string]string{"zip": "PK\x03\x04\x14\x00", "7z": "7z\xbc\xaf\x27\x1c\x00", "lz4": "\x04\x22\x4d\x18\x64\x00"} {
			if _, stderr := runReader(t, use, "f", []byte(stored), false); strings.Count(stderr, "f: "+name+" data") != 1 {
				t.Errorf("%s, on %s: %q", use, name, stderr)
			}
		}
	}
}

// In a list, a CR ends a line.
func TestEveryCommandReadsOrDoubtsLoneCRs(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, use := range readers {
		want, _ := runReader(t, use, "f", []byte(readersText), false)
		got, stderr := runReader(t, use, "f", []byte(strings.ReplaceAll(readersText, "\n", "\r")), false)
		isList := strings.Contains(use, "-f F") || strings.Contains(use, "-d F")
		if isList && (got != want || stderr != "") || !isList && strings.Count(stderr, "CR alone") != 1 {
			t.Errorf("%s: %v %q", use, got, stderr)
		}
	}
}

func TestEveryCommandDoubtsUnmarkedUTF16(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, use := range readers {
		if _, stderr := runReader(t, use, "f", readersTextAs(t, "utf-16le"), false); !strings.Contains(stderr, "--encoding utf-16le") {
			t.Errorf("%s: %q", use, stderr)
		}
	}
}

func TestEveryCommandExplainsAMissInAnotherEncoding(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, use := range readers {
		if !strings.Contains(use, "plain") && !strings.Contains(use, "locate") && !strings.Contains(use, "lookup") {
			continue // it has no patterns
		}
		if _, stderr := runReader(t, use, "f", readersTextAs(t, "windows-1252"), false); !strings.Contains(stderr, "--encoding") {
			t.Errorf("%s: %q", use, stderr)
		}
	}
}

func TestEveryCommandTellsOfBytesItCannotDecode(t *testing.T) {
	t.Chdir(t.TempDir())
	const unit = "\xfd\xff" // U+FFFD itself, which is valid
	for _, use := range readers {
		for _, c := range []struct {
			encoding, stored string
			complaints       int
		}{
			{"shift_jis", strings.Repeat("plain\n", 50_000) + "\x82\xa0\xff\n", 1},
			{"utf-16le", "\xff\xfea\x00\n\x00b", 1},
			{"utf-16le", "\xff\xfe" + unit + "\x00\xdc\n\x00", 1},
			{"utf-16le", "\xff\xfea\x00" + unit + "\n\x00", 0},
		} {
			_, stderr := runReader(t, use, "f", []byte(c.stored), false, "--encoding", c.encoding)
			if strings.Count(stderr, "not valid "+c.encoding) != c.complaints {
				t.Errorf("%s, on %.20q: %q", use, c.stored, stderr)
			}
		}
	}
}

func TestEveryCommandWritesValidJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, use := range readers {
		if strings.HasPrefix(use, "replace") {
			use += " --in-place"
		}
		got, stderr := runReader(t, use, "f", []byte("Mu\xffler\nx\xff\x1b noir \"café\xfe\nx\xff\x1b noir \"café\xfe\n"+readersText), false, "--json", "--raw")
		if got.status != exitOK {
			t.Errorf("%s: %v %s", use, got, stderr)
		}
		for line := range strings.Lines(got.stdout) {
			if !utf8.ValidString(line) || !json.Valid([]byte(line)) || strings.Contains(line, "\ufffd") != strings.Contains(line, "_base64") {
				t.Errorf("%s: %q", use, line)
			}
		}
	}
}

func TestEveryCommandEscapesNames(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("names cannot hold control characters")
	}
	t.Chdir(t.TempDir())
	t.Setenv("NO_COLOR", "1")
	for _, use := range readers {
		for _, form := range []string{"", "gzip cut"} {
			if got, stderr := runReader(t, use, "f\x1b[2J", readersTextAs(t, form), true); strings.Contains(got.stdout+stderr, "\x1b") {
				t.Errorf("%s: %q %q", use, got.stdout, stderr)
			}
		}
	}
}
