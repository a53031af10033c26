package builder

import "testing"

func TestPartsFillMemoryAndWorkers(t *testing.T) {
	const mb = 1 << 20
	for _, c := range []struct {
		memory     int64
		workers    int
		hint, size int64
		parts      int
	}{
		{8000 * mb, 1, 200 * mb, 200 * mb, 1},
		{8000 * mb, 2, 200 * mb, 200 * mb, 2},
		{8000 * mb, 64, 10 * mb, 10 * mb, 1},
		{8000 * mb, 64, 40 * mb, 40 * mb, 5},
		{1000 * mb, 2, 210 * mb, 210 * mb, 6},
		{1000 * mb, 2, 2000 * mb, 2000 * mb, 40},
		{100 * mb, 64, 100 * mb, 100 * mb, 20},
		{8000 * mb, 2, 0, 200 * mb, 9},
		{8000 * mb, 2, 1, 5 * mb, 1},
	} {
		p, parts := newPlan(c.memory, c.workers, c.hint), 0
		for done := int64(0); done < c.size; done += int64(p.partSize(done)) {
			parts++
		}
		if parts != c.parts || int64(p.workers)*int64(p.capacity)*bytesPerByte > c.memory {
			t.Errorf("%+v: %d parts, by %+v", c, parts, p)
		}
	}
}
