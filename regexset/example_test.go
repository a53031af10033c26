package regexset_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/strand/strand/regexset"
)

// A small secret scanner. Each rule's first group is the secret.
func Example_secretScanner() {
	names := []string{"access token", "password", "card number"}
	rules, err := regexset.New([]string{
		`\b(tok_[0-9a-f]{16})\b`,
		`(?i)passw(?:or)?d\s*[:=]\s*"([^"]{8,})"`,
		`\b(\d{4}(?:[ -]?\d{4}){3})\b`,
	}, regexset.Options{})
	if err != nil {
		log.Fatal(err)
	}

	const file = `host = "db.example.com"
Password = "correct horse"
# charge 0000 1111 2222 3333 with tok_0123456789abcdef
`
	for m := range rules.AllString(file) {
		groups := rules.GroupsString(file, m)
		line := 1 + strings.Count(file[:m.Start], "\n")
		fmt.Printf("line %d: %s %.4s…\n", line, names[m.Pattern], file[groups[2]:groups[3]])
	}
	// Output:
	// line 2: password corr…
	// line 3: card number 0000…
	// line 3: access token tok_…
}

// Browsers claim to be each other, so the order of the rules decides.
func Example_userAgents() {
	browsers, err := regexset.New([]string{
		`(Edg)/(\d+)`,
		`(Firefox|Chrome)/(\d+)`,
		`Version/(?P<major>\d+)[\d.]* .*(?P<family>Safari)/`,
	}, regexset.Options{})
	if err != nil {
		log.Fatal(err)
	}

	for _, agent := range []string{
		"Mozilla/5.0 (Windows NT 10.0) AppleWebKit/537.36 Chrome/126.0.0.0 Safari/537.36 Edg/125.0.2535.92",
		"Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
		"Mozilla/5.0 (iPhone) AppleWebKit/605.1.15 Version/17.5 Mobile/15E148 Safari/604.1",
		"curl/8.5.0",
	} {
		rule, groups, ok := browsers.FirstString(agent)
		if !ok {
			fmt.Println("no browser")
			continue
		}
		family, major := agent[groups[2]:groups[3]], agent[groups[4]:groups[5]]
		if browsers.GroupNames(rule)[1] == "major" {
			family, major = major, family
		}
		fmt.Println(family, major)
	}
	// Output:
	// Edg 125
	// Firefox 128
	// Safari 17
	// no browser
}

func ExampleSet_First() {
	routes, err := regexset.New([]string{`^/users/(\d+)$`, `^/users/(\w+)$`}, regexset.Options{})
	if err != nil {
		log.Fatal(err)
	}
	path := "/users/ann"
	if route, groups, ok := routes.FirstString(path); ok {
		fmt.Println(route, path[groups[2]:groups[3]])
	}
	// Output: 1 ann
}

func ExampleSet_Matching() {
	set, err := regexset.New([]string{`^\d+`, `(?i)warn`, `disk \w+ full`}, regexset.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i := range set.Matching([]byte("1770000000 disk sda1 full")) {
		fmt.Println(i, set.Pattern(i))
	}
	// Output:
	// 0 ^\d+
	// 2 disk \w+ full
}

func ExampleSet_Leftmost() {
	kinds := []string{"<mail>", "<number>"}
	set, err := regexset.New([]string{`[\w.]+@[\w.]+\w`, `\d+`}, regexset.Options{})
	if err != nil {
		log.Fatal(err)
	}
	text, done := []byte("order 66 from r2d2@example.com."), 0
	for m := range set.Leftmost(text) {
		fmt.Printf("%s%s", text[done:m.Start], kinds[m.Pattern])
		done = m.End
	}
	fmt.Printf("%s\n", text[done:])
	// Output: order <number> from <mail>.
}
