package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/strand/strand/internal/oracle"
)

// A ruleSet is a list of regular expressions, and the kind of text that it is meant for.
type ruleSet struct {
	name  string
	rules func() []string
	text  func() []byte
	// inFiles goes before each rule when a text has many lines.
	inFiles string
}

var ruleSets = []ruleSet{
	{name: "gitleaks", rules: gitleaksRules, text: func() []byte { return sampleOf("code.txt") }},
	{name: "wappalyzer", rules: wappalyzerRules, text: func() []byte { return sampleOf("html.txt") }},
	{name: "logcheck", rules: logcheckRules, text: drawnLog, inFiles: "(?m)"},
	{name: "classes", rules: func() []string { return classRules }, text: func() []byte { return sampleOf("events.txt") }},
}

// classRules look for personal data and keys, and have no literal to speak of.
var classRules = []string{
	`\b(?:\d{4}[ -]?){3}\d{4}\b`,
	`\b(\d{3})-(\d{2})-(\d{4})\b`,
	`\(?\b(\d{3})\)?[ .-](\d{3})[ .-](\d{4})\b`,
	`\b[A-Z]{2}\d{2}[A-Z0-9]{11,30}\b`,
	`([\w.+-]+)@([\w-]+\.[\w.-]+)`,
	`\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b`,
	`\b(?:[0-9A-Fa-f]{2}:){5}[0-9A-Fa-f]{2}\b`,
	`\b(\d{4})-(\d\d)-(\d\d)T\d\d:\d\d`,
	`[A-Za-z0-9+/]{40,}={0,2}`,
	`\b[0-9a-f]{64}\b`,
	`\b[0-9a-f]{32}\b`,
	`\b(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})\b`,
}

// moduleFile returns a file of a Go module, which it keeps among the corpora.
func moduleFile(module, path string) []byte {
	kept := corpusPath("rules-" + filepath.Base(path))
	if _, err := os.Stat(kept); err != nil {
		var download struct{ Dir string }
		check(json.Unmarshal(must(exec.Command("go", "mod", "download", "-json", module).Output()), &download))
		check(os.WriteFile(kept, must(os.ReadFile(filepath.Join(download.Dir, path))), 0o644))
	}
	return must(os.ReadFile(kept))
}

func gitleaksRules() (rules []string) {
	config := moduleFile("github.com/zricethezav/gitleaks/v8@v8.30.1", "config/gitleaks.toml")
	for _, m := range regexp.MustCompile(`(?m)^regex = '''(.*)'''$`).FindAllSubmatch(config, -1) {
		rules = append(rules, string(m[1]))
	}
	return rules
}

func wappalyzerRules() (rules []string) {
	var data struct {
		Apps map[string]struct{ HTML, ScriptSrc, Scripts []string }
	}
	check(json.Unmarshal(moduleFile("github.com/projectdiscovery/wappalyzergo@v0.2.76", "fingerprints_data.json"), &data))
	for _, name := range slices.Sorted(maps.Keys(data.Apps)) {
		app := data.Apps[name]
		for _, entry := range slices.Concat(app.HTML, app.ScriptSrc, app.Scripts) {
			if rule, _, _ := strings.Cut(entry, `\;`); rule != "" {
				rules = append(rules, "(?i)"+rule)
			}
		}
	}
	return rules
}

func logcheckRules() []string { return corpusLines("rules-logcheck.txt") }

// inGoSyntax returns the rules that package regexp accepts, each after prefix.
func inGoSyntax(prefix string, rules []string) (accepted []string) {
	for _, rule := range rules {
		if _, err := syntax.Parse(prefix+rule, syntax.Perl); err == nil {
			accepted = append(accepted, prefix+rule)
		}
	}
	return accepted
}

const sampleBytes = 4 << 20

// sampleOf returns whole lines from all over a corpus.
func sampleOf(name string) (sample []byte) {
	const pieces = 64
	text := corpus(name)
	for i := range pieces {
		_, piece, _ := bytes.Cut(text[i*(len(text)/pieces):][:sampleBytes/pieces], []byte("\n"))
		sample = append(sample, piece[:bytes.LastIndexByte(piece, '\n')+1]...)
	}
	return sample
}

// drawnLog returns lines drawn from logcheck's rules. One in five has a byte changed.
var drawnLog = sync.OnceValue(func() (log []byte) {
	var trees []*syntax.Regexp
	for _, rule := range inGoSyntax("", logcheckRules()) {
		trees = append(trees, must(syntax.Parse(rule, syntax.Perl)))
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for len(log) < sampleBytes {
		line := oracle.AppendSample(nil, rng, trees[rng.IntN(len(trees))])
		if rng.IntN(5) == 0 {
			line[rng.IntN(len(line))] = '~'
		}
		// The peers disagree on what a character is, and on whether a vertical tab is a space.
		if !bytes.ContainsFunc(line, func(r rune) bool { return r < ' ' && r != '\t' || r > '~' }) {
			log = append(append(log, line...), '\n')
		}
	}
	return log
})

// texts are pieces of one buffer, each searched by a call of its own.
type texts struct {
	bytes []byte
	spans [][2]int32
}

// cutAtLines cuts text at the first line feed after every size bytes, and leaves that out.
func cutAtLines(text []byte, size int) texts {
	t := texts{bytes: text}
	for start := 0; start < len(text); {
		end := min(start+size, len(text)-1)
		if end += bytes.IndexByte(text[end:], '\n'); end < start || text[end] != '\n' {
			end = len(text)
		}
		t.spans, start = append(t.spans, [2]int32{int32(start), int32(end)}), end+1
	}
	return t
}

// thinned returns evenly spaced texts of about size bytes in all.
func (t texts) thinned(size int) texts {
	some := texts{bytes: t.bytes}
	for i, step := 0, max(t.size()/size, 1); i < len(t.spans); i += step {
		some.spans = append(some.spans, t.spans[i])
	}
	return some
}

func (t texts) size() (size int) {
	for text := range t.all() {
		size += len(text)
	}
	return size
}

func (t texts) all() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for _, span := range t.spans {
			if !yield(t.bytes[span[0]:span[1]]) {
				return
			}
		}
	}
}

// A ruleDatabase is what Hyperscan compiled.
type ruleDatabase struct {
	Rules      []string // those that it accepted
	Serialized []byte
	Took       time.Duration // of processor time
}

// hyperscanDatabase compiles the rules. That can take minutes, so the result is kept
// in the user's cache folder.
func hyperscanDatabase(rules []string) (db ruleDatabase) {
	name := fmt.Sprintf("%x.json", sha256.Sum256([]byte(strings.Join(rules, "\n"))))
	path := filepath.Join(must(os.UserCacheDir()), "strand-bench", name)
	if kept, err := os.ReadFile(path); err == nil && json.Unmarshal(kept, &db) == nil {
		return db
	}
	if db = compileHyperscan(rules); db.Serialized != nil {
		check(os.MkdirAll(filepath.Dir(path), 0o755))
		check(os.WriteFile(path, must(json.Marshal(db)), 0o644))
	}
	return db
}
