package documents

import "testing"

func TestSizeLimit(t *testing.T) {
	for _, c := range []struct{ memory, want int64 }{
		{11 << 30, 1 << 30},
		{30 << 30, 2047 << 20}, // any more would need entries of 8 bytes
		{76 << 30, 4 << 30},
	} {
		if got := sizeLimit(c.memory); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
