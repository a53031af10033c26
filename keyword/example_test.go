package keyword_test

import (
	"fmt"
	"log"
	"os"

	"github.com/strand/strand/keyword"
)

func Example() {
	m, err := keyword.New([]string{"resume", "strasse", "abc"}, keyword.Options{IgnoreCase: true, IgnoreAccents: true, IgnoreWidth: true})
	if err != nil {
		log.Fatal(err)
	}
	text := "Résumé: ＡＢＣ, Hauptstraße 1"
	for match := range m.AllString(text) {
		fmt.Println(m.Pattern(match.Pattern), match.Start, text[match.Start:match.End])
	}
	// Output:
	// resume 0 Résumé
	// abc 10 ＡＢＣ
	// strasse 26 straße
}

func ExampleMatcher_ReplaceString() {
	m, err := keyword.New([]string{"spam"}, keyword.Options{WholeWords: true, Skip: ". \u200b"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.ReplaceString("s.p.a.m. 这是spam吗? No spammers.", []string{"****"}))
	// Output: ****. 这是****吗? No spammers.
}

func ExampleMatcher_NewWriter() {
	m, err := keyword.New([]string{"Müller"}, keyword.Options{IgnoreCase: true, IgnoreAccents: true})
	if err != nil {
		log.Fatal(err)
	}
	w := m.NewWriter(os.Stdout, []string{"[name]"})
	for _, piece := range []string{"Dear Mr MU", "LLER, dear Ms Mül", "ler"} {
		if _, err := w.WriteString(piece); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: Dear Mr [name], dear Ms [name]
}
