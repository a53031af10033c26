package strsort_test

import (
	"fmt"

	"github.com/strand/strand/strsort"
)

func ExampleSort() {
	words := []string{"she", "sells", "seashells", "by", "the", "sea"}
	strsort.Sort(words)
	fmt.Println(words)
	// Output: [by sea seashells sells she the]
}

func ExampleSortStableFunc() {
	type city struct{ name, country string }
	cities := []city{{"Turku", "FI"}, {"Lyon", "FR"}, {"Espoo", "FI"}, {"Bonn", "DE"}}
	strsort.SortStableFunc(cities, func(c city) string { return c.country })
	fmt.Println(cities)
	// Output: [{Bonn DE} {Turku FI} {Espoo FI} {Lyon FR}]
}

func ExampleLSD() {
	plates := []string{"4PGC938", "2IYE230", "3CIO720"}
	fmt.Println(strsort.LSD(plates), plates)
	fmt.Println(strsort.LSD([]string{"ab", "c"}))
	// Output:
	// <nil> [2IYE230 3CIO720 4PGC938]
	// strsort: LSD needs one width, but string 1 has 1 bytes and string 0 has 2
}
