package cli

import "testing"

func FuzzByteSize(f *testing.F) {
	for _, seed := range []string{"4096", "64K", "512MiB", "1 gb", "0", "-1", "9999999999T", "K", "ɐ1K"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var size, again byteSize
		if size.Set(text) != nil {
			return
		}
		if size <= 0 {
			t.Fatalf("%q is %d", text, size)
		}
		if size%1024 == 0 && (again.Set(size.String()) != nil || again != size) {
			t.Fatalf("%q is %d, but its name %q is %d", text, size, &size, again)
		}
	})
}
