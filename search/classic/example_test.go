package classic_test

import (
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/strand/strand/search/classic"
)

func ExampleSearcher() {
	for _, s := range []classic.Searcher{classic.NewKMP("ATT"), classic.NewBoyerMoore("ATT")} {
		fmt.Println(s.IndexString("HATTIVATTI"), slices.Collect(s.OverlappingString("HATTIVATTI")))
	}
	// Output:
	// 1 [1 6]
	// 1 [1 6]
}

func ExampleAutomaton_Next() {
	a := classic.NewAutomaton("ABABAC")
	for _, b := range []byte("ABC") {
		var row []int
		for state := range a.States() - 1 {
			row = append(row, a.Next(state, b))
		}
		fmt.Println(string(b), row)
	}
	// Output:
	// A [1 1 3 1 5 1]
	// B [0 2 0 4 0 4]
	// C [0 0 0 0 0 6]
}

func ExampleKMP_ScanOverlapping() {
	for offset, err := range classic.NewKMP("ana").ScanOverlapping(strings.NewReader("banana")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(offset)
	}
	// Output:
	// 1
	// 3
}

func ExampleRabinKarpSet() {
	set, err := classic.NewRabinKarpSet([]string{"he", "she", "hers"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(slices.Collect(set.OverlappingString("ushers")))
	// Output: [{1 1 4} {0 2 4} {2 2 6}]
}

func ExampleAhoCorasick() {
	a, err := classic.NewAhoCorasick([]string{"he", "she", "his", "hers"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(slices.Collect(a.OverlappingString("ushers")))
	fmt.Println(a.CountsString("she sees his shed"))

	state := 0
	for _, b := range []byte("she") {
		state = a.Next(state, b)
	}
	fmt.Println(state, a.FailureLink(state), a.OutputLink(state))
	// Output:
	// [{1 1 4} {0 2 4} {3 2 6}]
	// [2 2 1 0]
	// 8 3 3
}
