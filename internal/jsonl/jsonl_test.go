package jsonl

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode"
)

func TestObject(t *testing.T) {
	got := Begin([]byte("x")).Int("n", -1).Bool("b", true).Float("f", 0.5).Ints("z", []int{1, 2}).Ints("none", nil).
		Objects("o", 2, func(o Object, i int) Object { return o.Int("i", i) }).Bytes("t", []byte("é\xff")).End()
	want := `x{"n":-1,"b":true,"f":0.5,"z":[1,2],"none":[],"o":[{"i":0},{"i":1}],"t":"é�","t_base64":"w6n/"}` + "\n"
	if string(got) != want {
		t.Errorf("got %s", got)
	}
}

func FuzzString(f *testing.F) {
	for _, seed := range []string{"", "a\"\\\n\t\x00\x1b", "\u0085\u2028\ufffd", "\xff\xc3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		line := Begin(nil).String("text", text).End()
		var back struct {
			Text  string
			Exact []byte `json:"text_base64"`
		}
		if err := json.Unmarshal(line, &back); err != nil {
			t.Fatal(err)
		}
		if back.Exact != nil {
			back.Text = string(back.Exact)
		}
		if back.Text != text || strings.ContainsFunc(string(line[:len(line)-1]), unicode.IsControl) {
			t.Errorf("%q is written %q", text, line)
		}
	})
}
