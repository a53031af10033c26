package regexset

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/strand/strand/internal/container"
)

func TestGoldenFile(t *testing.T) {
	golden, err := os.ReadFile("testdata/v1.regexset")
	if err != nil {
		t.Fatal(err)
	}
	exprs, opts := []string{`\<colou?r\>`, ``, `é[[:digit:]]+`}, Options{Longest: true, IgnoreCase: true, Extended: true}
	var s Set
	if err := s.UnmarshalBinary(golden); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(s.exprs, exprs) || s.Options() != opts || found(&s, "É12-Color") != "É12|Color" {
		t.Errorf("the file holds %q with %+v", s.exprs, s.Options())
	}
	if saved, err := mustNew(t, opts, exprs...).MarshalBinary(); err != nil || !bytes.Equal(saved, golden) {
		t.Errorf("the same set is saved differently (error %v)", err)
	}
}

func TestEveryOptionIsSaved(t *testing.T) {
	for _, opts := range []Options{{}, {Longest: true}, {IgnoreCase: true}, {WholeWords: true}, {Lines: true}, {Extended: true}} {
		saved, _ := mustNew(t, opts).MarshalBinary()
		if s, err := Read(bytes.NewReader(saved)); err != nil || s.Options() != opts || s.Len() != 0 {
			t.Errorf("%+v does not come back (error %v)", opts, err)
		}
	}
}

func TestBadFiles(t *testing.T) {
	forge := func(kind container.Kind, version uint32, sections ...string) []byte {
		var file bytes.Buffer
		var raw [][]byte
		for _, s := range sections {
			raw = append(raw, []byte(s))
		}
		if _, err := container.Write(&file, kind, version, raw...); err != nil {
			t.Fatal(err)
		}
		return file.Bytes()
	}
	const options, end = "\x00\x00\x00\x00\x00", "\x01\x00\x00\x00"
	good := forge(container.RegexSet, 1, options, end, "a")
	for i, c := range []struct {
		file []byte
		want error
	}{
		{good, nil},
		{good[:len(good)-1], ErrTruncated},
		{forge(container.Matcher, 1, options, end, "a"), ErrForeign},
		{forge(container.RegexSet, 2, options, end, "a"), ErrNewer},
		{forge(container.RegexSet, 1, options, end), ErrAltered},
		{forge(container.RegexSet, 1, options[1:], end, "a"), ErrAltered},
		{forge(container.RegexSet, 1, "\x02"+options[1:], end, "a"), ErrAltered},
		{forge(container.RegexSet, 1, options, end, ""), ErrAltered},
		{forge(container.RegexSet, 1, options, end, "("), ErrAltered},
	} {
		if _, err := Read(bytes.NewReader(c.file)); !errors.Is(err, c.want) {
			t.Errorf("file %d: got %v, want %v", i, err, c.want)
		}
	}
}
