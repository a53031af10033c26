package palindrome_test

import (
	"fmt"

	"github.com/strand/strand/palindrome"
)

func ExampleLongest() {
	s := []rune("ein Reliefpfeiler, ésé")
	start, end := palindrome.Longest(s)
	fmt.Println(string(s[start:end]))
	// Output: eliefpfeile
}

func ExampleCount() {
	fmt.Println(palindrome.Count([]byte("ABACABA")))
	// Output: 12
}

func ExampleLengths() {
	fmt.Println(palindrome.Lengths([]byte("abba")))
	// Output: [1 0 1 4 1 0 1]
}

func ExampleMaximal() {
	s := []byte("ABACABA")
	for start, end := range palindrome.Maximal(s, 3) {
		fmt.Println(start, string(s[start:end]))
	}
	// Output:
	// 0 ABA
	// 0 ABACABA
	// 4 ABA
}

func ExampleTable() {
	table := palindrome.NewTable([]string{"fall", "leaves", "after", "leaves", "fall"})
	fmt.Println(table.Is(0, 5), table.Is(0, 4))
	// Output: true false
}

func ExampleMutable() {
	m := palindrome.NewMutable([]rune("lever"))
	fmt.Println(m.Is(0, 5))
	m.Set(4, 'l')
	fmt.Println(m.Is(0, 5))
	// Output:
	// false
	// true
}
