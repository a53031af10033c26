package documents

import "testing"

func TestSizeLimit(t *testing.T) {
	for _, c := range []struct{ memory, entries, want int64 }{
		{7 << 30, 1, 1 << 30},
		{11 << 30, 2, 1 << 30},
		{16 << 30, 1, 2047 << 20}, // any more would need entries of 8 bytes
		{44 << 30, 1, 4 << 30},
	} {
		if got := sizeLimit(c.memory, c.entries); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
