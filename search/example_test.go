package search_test

import (
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/strand/strand/search"
)

func Example() {
	const text = "banana bandana"
	fmt.Println(search.Index(text, "ana"), search.LastIndex(text, "ana"), search.Count(text, "ana"))
	fmt.Println(slices.Collect(search.All(text, "ana")))
	fmt.Println(slices.Collect(search.Overlapping(text, "ana")))
	// Output:
	// 1 11 2
	// [1 11]
	// [1 3 11]
}

func ExampleFinder_Scan() {
	f := search.NewFinder("GATTACA")
	for at, err := range f.Scan(strings.NewReader("CCGATTACAGGGATTACA")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(at)
	}
	// Output:
	// 2
	// 11
}
