package edit_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/strand/strand/edit"
)

func ExampleDistance() {
	fmt.Println(edit.Distance("LOVE", "MOVIE"), edit.Distance("café", "cafe"))
	// Output: 2 1
}

func ExampleWithin() {
	fmt.Println(edit.Within("kitten", "sitting", 3))
	fmt.Println(edit.Within("kitten", "sitting", 1))
	// Output:
	// 3 true
	// 2 false
}

func ExampleSwapDistance() {
	fmt.Println(edit.Distance("form", "from"), edit.SwapDistance("form", "from"))
	// Output: 2 1
}

func ExampleSliceDistance() {
	said, heard := strings.Fields("it is hard to recognise speech"), strings.Fields("it is hard to wreck a nice beach")
	fmt.Println(edit.SliceDistance(said, heard), "word errors")
	// Output: 4 word errors
}

func ExampleQuery() {
	query := edit.NewQuery("Müller")
	for _, name := range []string{"Miller", "Meyer", "Mueller"} {
		if distance, ok := query.WithinString(name, 2); ok {
			fmt.Println(name, distance)
		}
	}
	// Output:
	// Miller 1
	// Mueller 2
}

func ExampleList() {
	cities := []string{"München", "Münster", "Minden", "Manchester"}
	list := edit.NewList(cities)
	fmt.Println(list.AppendDistances(nil, "Munchen"))
	fmt.Println(list.AppendWithin(nil, "Munchen", 3))
	for _, n := range list.AppendNearest(nil, "Munster", 1) {
		fmt.Println(cities[n.Index], n.Distance)
	}
	// Output:
	// [1 4 3 5]
	// [{0 1} {2 3}]
	// Münster 1
}

func ExampleScript() {
	a, b := "LOVE", "MOVIE"
	for _, step := range edit.Script(a, b) {
		fmt.Printf("%v %q %q\n", step.Op, a[step.A.Start:step.A.End], b[step.B.Start:step.B.End])
	}
	// Output:
	// substitute "L" "M"
	// keep "OV" "OV"
	// insert "" "I"
	// keep "E" "E"
}

func ExampleCommonSubsequence() {
	fmt.Println(edit.CommonSubsequence("TOUR", "OPERA"))
	// Output: OR
}

func ExampleSearcher() {
	searcher, err := edit.NewSearcher([]string{"necessary"}, edit.Options{Limit: 2, Fold: edit.FoldUnicode})
	if err != nil {
		log.Fatal(err)
	}
	text := "Neccesary, or only necesary?"
	for m := range searcher.AllString(text) {
		fmt.Println(text[m.Start:m.End], m.Distance)
	}
	// Output:
	// Neccesary 2
	// necesary 1
}
