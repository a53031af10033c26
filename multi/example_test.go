package multi_test

import (
	"bytes"
	"fmt"
	"log"
	"os"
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
