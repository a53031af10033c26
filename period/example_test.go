package period_test

import (
	"fmt"
	"slices"

	"github.com/strand/strand/period"
)

func ExampleZ() {
	fmt.Println(period.Z([]byte("ACBACDACBACBACDA")))
	fmt.Println(period.Z([]byte("ABCABCABAB")))
	// Output:
	// [16 0 0 2 0 0 5 0 0 7 0 0 2 0 0 1]
	// [10 0 0 5 0 0 2 0 2 0]
}

func ExamplePrefix() {
	fmt.Println(period.Prefix([]byte("ababa")))
	// Output: [0 0 1 2 3]
}

func ExampleShortest() {
	s := []byte("ABCABCA")
	fmt.Println(period.Shortest(s), period.ShortestDividing(s), slices.Collect(period.All(s)))
	// Output: 3 7 [3 6 7]
}

func ExampleBorders() {
	s := []byte("ABACABA")
	fmt.Println(slices.Collect(period.Borders(s)), period.InnerBorder(s))
	// Output: [1 3] 1
}

func ExampleMinRotation() {
	s := "ATLAS"
	i := period.MinRotation([]byte(s))
	fmt.Println(i, s[i:]+s[:i])
	// Output: 3 ASATL
}

func ExampleLyndon() {
	s := "banana"
	for start, end := range period.Lyndon([]byte(s)) {
		fmt.Println(s[start:end])
	}
	// Output:
	// b
	// an
	// an
	// a
}

func ExampleMerge() {
	fmt.Println(string(period.Merge([][]rune{[]rune("sample"), []rune("please"), []rune("easel")})))
	// Output: sampleasel
}
