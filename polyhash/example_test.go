package polyhash_test

import (
	"fmt"
	"log"

	"github.com/strand/strand/polyhash"
)

func ExampleNewExplicit() {
	h, err := polyhash.NewExplicit(3, 97)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(h.HashString("ALLEY").Sum64(), h.HashString("ABACB").Sum64(), h.HashString("ABABC").Sum64())
	// Output: 52 42 40
}

func ExampleTable() {
	h := polyhash.New()
	table := polyhash.NewTable(h, "abracadabra")
	fmt.Println(table.Hash(0, 4) == table.Hash(7, 11))
	fmt.Println(h.Concat(table.Hash(4, 6), table.Hash(1, 2)) == h.HashString("cab"))
	// Output:
	// true
	// true
}

func ExampleSubstring() {
	h := polyhash.New()
	a := polyhash.NewTable(h, "prince albert").Substring(7, 13)
	b := polyhash.NewTable(h, "red alert").Substring(4, 9)
	fmt.Println(a.Equal(b), a.CommonPrefixLen(b), a.Compare(b))
	// Output: false 2 -1
}

func ExampleWindow() {
	const text, k = "abracadabra", 4
	h := polyhash.New()
	want := h.HashString("cada").Sum64()
	window := polyhash.NewWindow(h, text[:k])
	for i := k; i < len(text); i++ {
		if window.Roll(text[i-k], text[i]) == want {
			fmt.Println("ends at", i+1)
		}
	}
	// Output: ends at 8
}

func ExampleMutable() {
	m := polyhash.NewMutable(polyhash.New(), "tic tac")
	m.Set(5, 'i')
	fmt.Println(m.Hash(0, 3) == m.Hash(4, 7))
	// Output: true
}

func ExampleDistinct() {
	fmt.Println(polyhash.Distinct("ABABAB", 3))
	// Output: 2
}

func ExampleCollisionOdds() {
	for _, modulus := range []float64{1e6, 1e9, 1e12, 1e15} {
		odds, err := polyhash.CollisionOdds(1e6, modulus)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.0e %.6f %.6f\n", modulus, odds.OneAgainstAll, odds.AllPairs)
	}
	// Output:
	// 1e+06 0.632121 1.000000
	// 1e+09 0.001000 1.000000
	// 1e+12 0.000001 0.393469
	// 1e+15 0.000000 0.000500
}
