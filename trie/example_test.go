package trie_test

import (
	"fmt"

	"github.com/strand/strand/trie"
)

func words() *trie.Map[int] {
	var m trie.Map[int]
	for i, word := range []string{"THERE", "CANDY", "THE", "CANAL"} {
		m.Put(word, i)
	}
	return &m
}

func ExampleMap() {
	var stock trie.Map[int]
	stock.Put("pear", 3)
	stock.Put("apple", 0)
	stock.Put("peach", 7)
	for fruit, n := range stock.All() {
		if n == 0 {
			stock.Delete(fruit)
		}
	}
	fmt.Println(stock.Len(), stock.CountPrefix("pea"))
	fmt.Println(stock.Get("pear"))
	// Output:
	// 2 2
	// 3 true
}

func ExampleMap_WithPrefix() {
	for word, i := range words().WithPrefix("CAN") {
		fmt.Println(word, i)
	}
	// Output:
	// CANAL 3
	// CANDY 1
}

func ExampleMap_LongestPrefix() {
	var routes trie.Map[string]
	routes.Put("/", "home")
	routes.Put("/api/", "backend")
	fmt.Println(routes.LongestPrefix("/api/users/7"))
	// Output: /api/ backend true
}

func ExampleMap_Wildcard() {
	for word := range words().Wildcard("..E..") {
		fmt.Println(word)
	}
	// Output: THERE
}

func ExampleMap_Near() {
	for m := range words().Near("THREE", 2) {
		fmt.Println(m.Key, m.Distance)
	}
	// Output:
	// THE 2
	// THERE 2
}

func ExampleTernary() {
	var t trie.Ternary[int]
	for i, key := range []string{"", "aaa", "bbb"} {
		t.Put(key, i)
	}
	for key, i := range t.From("aa") {
		fmt.Println(key, i)
	}
	// Output:
	// aaa 1
	// bbb 2
}

func ExampleCommonPrefixLen() {
	fmt.Println(trie.CommonPrefixLen("albert", "alert"))
	// Output: 2
}
