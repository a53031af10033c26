package suffix_test

import (
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"github.com/strand/strand/suffix"
)

func ExampleArray() {
	text := []byte("banana")
	sa := suffix.Array[int32](text)
	fmt.Println(sa, suffix.LCP(text, sa))
	// Output: [5 3 1 0 4 2] [0 1 3 0 0 2]
}

func ExampleTokenArray() {
	words := []uint32{7001, 42, 7001, 42, 9}
	sa := suffix.TokenArray[int32](words)
	fmt.Println(sa, suffix.TokenLCP(words, sa))
	// Output: [4 3 1 2 0] [0 0 1 0 2]
}

func ExampleIndex() {
	x := suffix.New("banana", "nap")
	fmt.Println(x.CountString("ana"), x.CountString("anap"))
	for at := range x.LocateString("na") {
		fmt.Printf("%+v\n", at)
	}
	fmt.Printf("%+v\n", x.LongestPrefixString("bandana"))
	// Output:
	// 2 0
	// {Document:0 Offset:4}
	// {Document:0 Offset:2}
	// {Document:1 Offset:0}
	// {Document:0 Start:0 End:3}
}

func ExampleIndex_Distinct() {
	fmt.Println(suffix.New("banana").Distinct())
	// Output: 15
}

func ExampleIndex_CommonPrefixLen() {
	x := suffix.New("albert", "alert")
	fmt.Println(x.CommonPrefixLen(suffix.Position{Document: 0}, suffix.Position{Document: 1}))
	// Output: 2
}

func ExampleIndex_Pieces() {
	const source = "banana split"
	pieces, _ := suffix.New(source).PiecesString("nasplan")
	for _, p := range pieces {
		fmt.Println(source[p.Start:p.End])
	}
	// Output:
	// na
	// spl
	// an
}

func ExampleIndex_Repeats() {
	x := suffix.New("to be or not to be", "not to mention")
	for r := range x.Repeats(suffix.RepeatOptions{MinLength: 4}) {
		fmt.Printf("%q %d\n", r.Text, r.Count())
	}
	// Output:
	// "not to " 2
	// "to be" 2
}

func ExampleLongestCommon() {
	a, b := "the quick brown fox", "a quick brow"
	start, _, length := suffix.LongestCommon(a, b)
	fmt.Printf("%q\n", a[start:start+length])
	// Output: " quick brow"
}

func ExampleOpen() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "fruit.idx")

	if err := suffix.New("banana", "ananas").WriteFile(path); err != nil {
		panic(err)
	}
	f, err := suffix.Open(path)
	if err != nil {
		panic(err)
	}
	fmt.Println(f.CountString("ana"))
	fmt.Println(f.Close())
	// Output:
	// 4 <nil>
	// <nil>
}

func ExampleBuildFile() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "fruit.idx")

	fruit := func(name string) iter.Seq2[suffix.Source, error] {
		return func(yield func(suffix.Source, error) bool) {
			yield(suffix.Source{Name: name, Text: strings.NewReader(name)}, nil)
		}
	}
	opts := suffix.BuildOptions{Memory: 256 << 20, Workers: 4}
	fmt.Println(suffix.BuildFile(path, fruit("banana"), opts))
	fmt.Println(suffix.AppendFile(path, fruit("ananas"), opts))

	f, err := suffix.Open(path)
	if err != nil {
		panic(err)
	}
	for at, err := range f.LocateInOrderString("ana") {
		fmt.Println(at, err)
	}
	fmt.Println(f.Close())
	// Output:
	// <nil>
	// <nil>
	// {0 1} <nil>
	// {0 3} <nil>
	// {1 0} <nil>
	// {1 2} <nil>
	// <nil>
}
