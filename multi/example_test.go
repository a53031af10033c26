package multi_test

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"os"
	"os/exec"
	"strings"

	"github.com/strand/strand/multi"
)

func Example() {
	m, err := multi.New([]string{"phonebook", "the phone", "key"}, multi.Options{Fold: multi.FoldUnicode, WholeWords: true})
	if err != nil {
		log.Fatal(err)
	}
	text := "The phonebook has no KEY, only keywords."
	for match := range m.AllString(text) {
		fmt.Println(m.Pattern(match.Pattern), match.Start, text[match.Start:match.End])
	}
	// Output:
	// phonebook 4 phonebook
	// key 21 KEY
}

func ExampleKind() {
	for _, kind := range []multi.Kind{multi.LeftmostLongest, multi.LeftmostFirst, multi.Overlapping} {
		m, _ := multi.New([]string{"sam", "samwise", "wise"}, multi.Options{Kind: kind})
		var found []string
		for match := range m.AllString("samwise") {
			found = append(found, m.Pattern(match.Pattern))
		}
		fmt.Println(found)
	}
	// Output:
	// [samwise]
	// [sam wise]
	// [sam samwise wise]
}

func ExampleMatcher_Scan() {
	m, _ := multi.New([]string{"npm_", "ghp_"}, multi.Options{})
	for match, err := range m.Scan(strings.NewReader("token=ghp_123\ntoken=npm_456\n")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%+v\n", match)
	}
	// Output:
	// {Pattern:1 Start:6 End:10}
	// {Pattern:0 Start:20 End:24}
}

func ExampleMatcher_ReplaceString() {
	m, _ := multi.New([]string{"cat", "dog"}, multi.Options{})
	fmt.Println(m.ReplaceString("cat chases dog", []string{"dog", "cat"}))
	// Output: dog chases cat
}

// With LeftmostFirst the patterns are tried in order, as by a [strings.Replacer].
func ExampleMatcher_ReplaceString_inOrder() {
	m, _ := multi.New([]string{"<", "<<", "&"}, multi.Options{Kind: multi.LeftmostFirst})
	fmt.Println(m.ReplaceString("a << b & c", []string{"&lt;", "&laquo;", "&amp;"}))
	// Output: a &lt;&lt; b &amp; c
}

func ExampleMatcher_ReplaceStringFunc() {
	m, _ := multi.New([]string{"samwise", "wise"}, multi.Options{})
	fmt.Println(m.ReplaceStringFunc("samwise is wise", func(dst []byte, _ multi.Match, matched string) []byte {
		return append(dst, strings.ToUpper(matched)...)
	}))
	// Output: SAMWISE is WISE
}

// An overlapping matcher leaves no byte of any match.
func ExampleMatcher_CopyFunc() {
	m, _ := multi.New([]string{"Ann Lee", "Lee Street"}, multi.Options{Kind: multi.Overlapping})
	mask := func(dst []byte, _ multi.Match, matched []byte) []byte {
		return append(dst, strings.Repeat("*", len(matched))...)
	}
	if _, err := m.CopyFunc(os.Stdout, strings.NewReader("to Ann Lee Street, 4\n"), mask); err != nil {
		log.Fatal(err)
	}
	// Output: to **************, 4
}

func ExampleRead() {
	m, _ := multi.New([]string{"red", "green"}, multi.Options{Fold: multi.FoldASCII})
	var file bytes.Buffer
	if _, err := m.WriteTo(&file); err != nil {
		log.Fatal(err)
	}
	loaded, err := multi.Read(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(loaded.CountString("Red, amber, GREEN"))
	// Output: 2
}

// A secret is masked wherever the process happens to cut its output.
func ExampleMatcher_NewWriter_command() {
	m, _ := multi.New([]string{"swordfish"}, multi.Options{Kind: multi.Overlapping})
	masked := m.NewWriter(os.Stdout, []string{"***"})
	cmd := exec.Command("sh", "-c", "printf 'the password is sword'; sleep 1; echo fish")
	cmd.Stdout, cmd.Stderr = masked, masked // given one writer for both, exec writes from one goroutine
	err := cmd.Run()
	if err := errors.Join(err, masked.Close()); err != nil {
		log.Fatal(err)
	}
}

// A handler of package slog makes one write for each record, and never two at once.
// List a secret as the handler spells it too, if it has characters that get escaped.
func ExampleMatcher_NewWriter_slog() {
	m, _ := multi.New([]string{"swordfish", "ghp_1234"}, multi.Options{Kind: multi.Overlapping})
	masked := m.NewWriter(os.Stdout, []string{"[password]", "[token]"})
	noTime := func(_ []string, a slog.Attr) slog.Attr {
		if a.Key == slog.TimeKey {
			return slog.Attr{}
		}
		return a
	}
	logger := slog.New(slog.NewTextHandler(masked, &slog.HandlerOptions{ReplaceAttr: noTime}))
	logger.Info("cloning", "url", "https://ghp_1234@example.com/repo")
	if err := masked.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: level=INFO msg=cloning url=https://[token]@example.com/repo
}

func ExampleWriter() {
	m, _ := multi.New([]string{"swordfish"}, multi.Options{})
	var out strings.Builder
	w := m.NewWriter(&out, []string{"***"})
	for _, piece := range []string{"Password: ", "sword", "fish, or sword"} {
		if _, err := w.WriteString(piece); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%q\n", &out)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", &out)
	// Output:
	// "Password: "
	// "Password: "
	// "Password: ***, or "
	// "Password: ***, or sword"
}
