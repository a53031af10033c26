package input

import (
	"encoding/csv"
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// sheetOf returns the entries of a list, parted by "|", with "=" inside pairs.
func sheetOf(name, stored string, opts ListOptions, pairs bool) (entries, complaints string, l *List) {
	r, err := NewReader(strings.NewReader(stored), name, Options{List: opts})
	if err == nil {
		l, err = r.list(pairs)
	}
	if err != nil {
		return "error", err.Error(), nil
	}
	rows := slices.Clone(l.Entries)
	for i, with := range l.With {
		rows[i] += "=" + with
	}
	return strings.Join(rows, "|"), strings.Join(l.doubts.messages, "; "), l
}

type listCase struct {
	name, stored    string
	opts            ListOptions
	want, complaint string
}

func checkLists(t *testing.T, pairs bool, cases []listCase) {
	t.Helper()
	for _, c := range cases {
		got, complaints, _ := sheetOf(c.name, c.stored, c.opts, pairs)
		if got != c.want || !strings.Contains(complaints, c.complaint) || c.complaint == "" && complaints != "" {
			t.Errorf("%s %q with %+v:\n got %q, %q\nwant %q, %q", c.name, c.stored, c.opts, got, complaints, c.want, c.complaint)
		}
	}
}

func columns(names ...string) ListOptions { return ListOptions{Columns: names} }

func TestListsFromSpreadsheets(t *testing.T) {
	const people = "Id,Full name\r\n1,Jones\r\n2,\"Smith, J.\"\r\n3,\r\n"
	var none ListOptions
	checkLists(t, false, []listCase{
		{"f.csv", "Jones\n\"Smith, J.\"\n\"a \"\"b\"\"\"\n", none, `Jones|Smith, J.|a "b"`, ""},
		{"F.CSV.gz", "\ufeffJones,,\r\n,,\r\n\"Smith, J.\",,\r\n", none, "Jones|Smith, J.", ""},
		{"f.csv", "Jones;\nSmith, J.;\n", none, "Jones|Smith, J.", ""},
		{"f.csv", "sep=;\nSmith, J.\n", none, "Smith, J.", ""},
		{"f.tsv", "Smith, J.\t\n\"a\"\"b\"\t\n", none, `Smith, J.|a"b`, ""},
		{"f.csv", "\"1 Main St\r\nLeeds\"\r\nb", none, "1 Main St|Leeds|b", ""},
		{"f.csv", "5\" disk\n\"a, b\"\n", none, `5" disk|a, b`, ""},
		{"f.tsv", "\"Hi\" he said\n\"open\nnext\n", none, `"Hi" he said|"open|next`, "line 1: a quote"},
		{"f", "\"a, b\"\n", ListOptions{CSV: true}, "a, b", ""},

		{"f.csv", "Doe, A.\n\"Smith, J.\"\n", none, "Doe, A.|Smith, J.", "line 1: a row of several columns is taken whole (--column"},
		{"f.csv", people, columns("2"), "Full name|Jones|Smith, J.", ""},
		{"f.csv", people, ListOptions{Columns: []string{"2"}, Header: true}, "Jones|Smith, J.", ""},
		{"f", people, columns("full NAME"), "Jones|Smith, J.", ""},
		{"f.csv", "Staff,\n,\n" + people, columns("Full name"), "Jones|Smith, J.", ""},
		{"f.csv", people, columns("Id,2"), "1|Jones|2|Smith, J.|3", ""},
		{"f.csv", people, columns("city"), "error", `no column "city"`},
		{"f.csv", people, columns("3"), "error", "no row has a column 3"},
		{"f.csv", people, columns("0"), "error", "a number from 1"},
		{"f.csv", "Names\nJones\n", none, "Names|Jones", "(--header"},
		{"f.csv", "\nNames\nJones\n", ListOptions{Header: true}, "Jones", ""},
		{"f.csv", "", ListOptions{Header: true}, "", ""},

		{"f.txt", "a\n\"Smith, J.\"\n", none, `a|"Smith, J."`, "line 2: the quotes around an entry are taken as text (--csv"},
		{"f.txt", "a \nb\u00a0\n", none, "a |b\u00a0", "line 1: the spaces around an entry are taken as text (--trim"},
		{"f.txt", " a \n \nb\u00a0\n", ListOptions{Trim: true}, "a|b", ""},
		{"f.txt", "1\ta\n2\tb\n", none, "1\ta|2\tb", "(--column"},
		{"f.txt", "1\ta\n2\tb\n", columns("2"), "a|b", ""},
		{"f.txt", "name\na, b\n", none, "name|a, b", ""},
		{"f.txt", "\nname\na\n", ListOptions{Header: true}, "a", ""},
	})
}

func TestPairsFromSpreadsheets(t *testing.T) {
	var none ListOptions
	checkLists(t, true, []listCase{
		{"f.csv", "colour,\"red, dark\"\n", none, "colour=red, dark", ""},
		{"f.csv", "colour;\"red, dark\"\n", none, "colour=red, dark", ""},
		{"f.csv", "colour;red, dark\n", none, "colour=red, dark", ""},
		{"f.csv", "colour,red; dark\n", none, "colour=red; dark", ""},
		{"f.csv", "1,5;2,5\n", none, "1,5=2,5", ""},
		{"f.csv", "a,b\tc;d\n", none, "a,b=c;d", ""},
		{"f.csv", "a;b,c\n", none, "a=b,c", "sep="},
		{"f.csv", "\"sep=,\"\r\na;b,c\r\n", none, "a;b=c", ""},
		{"f.csv", "sep=|\na|b\n", none, "a=b", ""},
		{"f.csv", "a,b,,\n,,,\ngone,,,\ntab, ,,\n", none, "a=b|gone=|tab= ", ""},
		{"f.csv", "\"a\nb\",\"c\nd\"\n", none, "a\nb=c\nd|a\r\nb=c\r\nd", ""},
		{"f.tsv", "\"cat\"\t\"dog\"\n", none, "cat=dog", ""},
		{"f.tsv", "a,b\n  \n", none, "a=b", ""},
		{"f.txt", "a\tb\n  \n", none, "a=b", ""},
		{"f.csv", "Old,New\na,b\n", none, "Old=New|a=b", "(--header"},
		{"f.csv", "old,note,new\na,x,b\n", columns("old", "new"), "a=b", ""},
		{"f.csv", "a,x,b\n", columns("3,1"), "b=a", ""},
		{"f.csv", "a,x,b\n", columns("1"), "error", "two columns"},
		{"f.csv", "a,b\na,x,b\n", none, "error", "line 2: more than two cells"},
		{"f.csv", "\"a\n\",b\nc\n", none, "error", "line 3: no tab"},
		{"f.csv", ",b\n", none, "error", "line 1: the old cell is empty"},

		{"f.txt", "old\tnew\na\tb\n", none, "old=new|a=b", "(--header"},
		{"f.txt", "old\tnew\na\tb\n", ListOptions{Header: true}, "a=b", ""},
		{"f.txt", "a\t\"b\"\n\t\n", none, `a="b"`, "(--csv"},
		{"f.txt", "a \tb\n", none, "a =b", "(--trim"},
		{"f.txt", "a,b\n", none, "error", "--csv"},
	})
}

func TestAnErrorNamesTheLineOfAnEntry(t *testing.T) {
	for name, stored := range map[string]string{"f.csv": "sep=,\nhead\n\"a\"\n\nb\n", "f.txt": "\nhead\na\n\nb\n"} {
		_, _, l := sheetOf(name, stored, ListOptions{Header: true}, false)
		if err := l.ErrorAt(1, errors.New("bad")); !strings.HasSuffix(err.Error(), "line 5: bad") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestWhateverCSVWritesIsRead(t *testing.T) {
	cell := rapid.StringOfN(rapid.SampledFrom([]rune("ab é\",;\t")), 1, 6, -1)
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, 2, 2), 1, 5).Draw(t, "rows")
		var stored strings.Builder
		w := csv.NewWriter(&stored)
		w.Comma, w.UseCRLF = rapid.SampledFrom([]rune(",;\t")).Draw(t, "separator"), rapid.Bool().Draw(t, "crlf")
		stored.WriteString("sep=" + string(w.Comma) + "\n")
		if err := w.WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		var want []string
		for _, row := range rows {
			want = append(want, row[0]+"="+row[1])
		}
		if got, complaints, _ := sheetOf("f.csv", stored.String(), ListOptions{}, true); got != strings.Join(want, "|") {
			t.Fatalf("%q reads as %q, %s", &stored, got, complaints)
		}
	})
}

func FuzzSheet(f *testing.F) {
	f.Add("sep=;\n\"a\n\"\"\";b\n\"c\"d,e\"\n", true, "2,a")
	f.Fuzz(func(t *testing.T, stored string, pairs bool, column string) {
		got, _, l := sheetOf("f.csv", stored, ListOptions{Columns: strings.Fields(column)}, pairs)
		if l != nil && (slices.Contains(l.Entries, "") || pairs && len(l.With) != len(l.Entries) || !pairs && strings.Contains(got, "\n")) {
			t.Fatalf("got %q", got)
		}
	})
}

func FuzzCutPair(f *testing.F) {
	for _, seed := range []string{"a\tb", "a\t", "\tb", "a", "a\tb\tc"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, line string) {
		old, with, err := CutPair(line)
		if valid := strings.Count(line, "\t") == 1 && line[0] != '\t'; valid != (err == nil) || valid && old+"\t"+with != line {
			t.Fatalf("%q, %q, %v", old, with, err)
		}
	})
}
