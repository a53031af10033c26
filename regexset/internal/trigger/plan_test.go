package trigger

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/regexset/internal/expr"
)

// That no match is missed is tested with package engine. This tests the choices.

// describe returns the triggers of the first rule: its literals, or the lengths of its sequences.
func describe(t *testing.T, sources ...string) string {
	parser := expr.NewParser(expr.Flags{})
	var rules []*expr.Node
	for _, source := range sources {
		e, err := parser.Parse(source)
		if err != nil {
			t.Fatal(err)
		}
		rules = append(rules, e.Root)
	}
	var triggers []string
	for _, p := range Plan(rules)[0] {
		if triggers = append(triggers, p.literals...); p.isSequence() {
			triggers = append(triggers, fmt.Sprintf("[%d]", len(p.sequence.Sets)))
		}
	}
	slices.Sort(triggers)
	return strings.Join(triggers, " ")
}

func TestPlan(t *testing.T) {
	for rule, want := range map[string]string{
		`\w{0,50}?(?i:secret)\s*=\d+`:      "secret",
		`(?:alpha|gamma)_v[12]\d+`:         "alpha_v1 alpha_v2 gamma_v1 gamma_v2",
		`<a [^>]*tracker|<b [^>]*counters`: "counters tracker",
		`\b[0-9a-f]{32}\b`:                 "[33]",
		`\w+@\w+`:                          "@",
		`\w+`:                              "",
		`(?:maybe)?`:                       "",
	} {
		if got := describe(t, rule); got != want {
			t.Errorf("%#q gets %q, want %q", rule, got, want)
		}
	}
}

func TestSharedLiteralsAreAvoided(t *testing.T) {
	rules := []string{`some_long_daemon_name\d+: quit`}
	if got := describe(t, rules...); got != "some_long_daemon_name" {
		t.Errorf("alone, the rule gets %q", got)
	}
	for i := range 50 {
		rules = append(rules, fmt.Sprintf(`some_long_daemon_name\d+ event %d`, i))
	}
	if got := describe(t, rules...); got != ": quit" {
		t.Errorf("among its like, the rule gets %q", got)
	}
}
