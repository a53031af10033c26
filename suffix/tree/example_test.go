package tree_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/strand/strand/suffix/tree"
)

func Example() {
	var t tree.Tree
	for _, part := range []string{"bana", "na"} {
		if err := t.AppendString(part); err != nil {
			log.Fatal(err)
		}
		start, end := t.LongestRepeat()
		fmt.Println(slices.Sorted(t.LocateString("ana")), string(t.Text()[start:end]))
	}
	// Output:
	// [1] a
	// [1 3] ana
}

func ExampleNode_Walk() {
	const text = "banana$" // a last byte that occurs nowhere else gives every suffix a leaf
	var t tree.Tree
	if err := t.AppendString(text); err != nil {
		log.Fatal(err)
	}
	for child := range t.Root().Children() {
		for node := range child.Walk() {
			start, _ := node.Path()
			edge, end := node.Edge()
			fmt.Printf("%*s%s\n", edge-start, "", text[edge:end])
		}
	}
	// Output:
	// $
	// a
	//  $
	//  na
	//    $
	//    na$
	// banana$
	// na
	//   $
	//   na$
}
