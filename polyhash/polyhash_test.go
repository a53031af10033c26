package polyhash

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/strand/strand/internal/oracle"
)

const largestPrime = math.MaxUint64 - 58

// hashers has moduli below a byte, at 2^61-1 and just below 2^64.
var hashers = []*Hasher{
	NewSeeded(1),
	{[]field{{2, 3}}},
	{[]field{{3, 97}}},
	{[]field{{mersenne - 1, mersenne}}},
	{[]field{{largestPrime - 2, largestPrime}}},
	{[]field{NewSeeded(2).fields[0], {31, 1e9 + 7}}},
}

func bigHash(h *Hasher, s string) Hash {
	if s == "" {
		return Hash{}
	}
	hash := Hash{length: len(s)}
	for k, f := range h.fields {
		base, modulus, value := new(big.Int).SetUint64(f.base), new(big.Int).SetUint64(f.modulus), new(big.Int)
		for i := range len(s) {
			value.Add(value.Mul(value, base), big.NewInt(int64(s[i])))
		}
		hash.value[k] = value.Mod(value, modulus).Uint64()
		hash.power[k] = base.Exp(base, big.NewInt(int64(len(s))), modulus).Uint64()
	}
	return hash
}

func checkHashes(t *testing.T, h *Hasher, s string) {
	table, mutable := NewTable(h, s), NewMutable(h, strings.Repeat("\xfe", len(s)))
	for i := range len(s) {
		mutable.Set(i, s[i])
	}
	built := NewMutable(h, s)
	for k := range len(s) + 1 {
		window := NewWindow(h, s[:k])
		for start, end := 0, k; end <= len(s); start, end = start+1, end+1 {
			want := bigHash(h, s[start:end])
			if start > 0 && window.Roll(s[start-1], s[end-1]) != want.Sum64() {
				t.Fatalf("%v: Roll to %q[%d:%d] is wrong", h, s, start, end)
			}
			middle := start + k/3
			for way, got := range []Hash{
				h.Hash([]byte(s[start:end])), table.Hash(start, end), mutable.Hash(start, end), built.Hash(start, end),
				window.Hash(), h.Concat(table.Hash(start, middle), table.Hash(middle, end)),
			} {
				if got != want {
					t.Fatalf("%v: way %d hashes %q[%d:%d] as %v, want %v", h, way, s, start, end, got, want)
				}
			}
		}
	}
}

func FuzzHashes(f *testing.F) {
	f.Add("", uint64(0))
	f.Add("\x00\x00a\xff\xff\xff\x00#$ the quick brown fox \x80\xfe", uint64(1))
	f.Add(strings.Repeat("\xff", 33), uint64(2))
	f.Add("\x01\x01\x00\x00\x01\x01\x00", uint64(3)) // sums to 0 at base -1
	f.Fuzz(func(t *testing.T, s string, seed uint64) {
		for _, h := range append([]*Hasher{NewSeeded(seed)}, hashers...) {
			checkHashes(t, h, s[:min(len(s), 40)])
		}
	})
}

func TestSubstringsAcrossTexts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	texts := []string{oracle.Fibonacci(200), oracle.ThueMorse(200), strings.Repeat("\x00", 50), ""}
	pick := func() (string, Substring) {
		text := texts[random.IntN(len(texts))]
		start := random.IntN(len(text) + 1)
		end := start + random.IntN(len(text)-start+1)
		return text[start:end], NewTable(NewSeeded(7), text).Substring(start, end)
	}
	for range 10000 {
		a, x := pick()
		b, y := pick()
		n := x.CommonPrefixLen(y)
		if a[:n] != b[:n] || n < len(a) && n < len(b) && a[n] == b[n] || x.Equal(y) != (a == b) || x.Compare(y) != strings.Compare(a, b) {
			t.Fatalf("%q, %q: CommonPrefixLen %d, Equal %v, Compare %d", a, b, n, x.Equal(y), x.Compare(y))
		}
	}
}

func TestDistinct(t *testing.T) {
	for s := range oracle.EveryString("\x00a", 9) {
		for k := range len(s) + 2 {
			seen := map[string]bool{}
			for i := 0; i+k <= len(s); i++ {
				seen[s[i:i+k]] = true
			}
			if got := Distinct(s, k); got != len(seen) {
				t.Fatalf("Distinct(%q, %d) = %d, want %d", s, k, got, len(seen))
			}
		}
	}
	// The Fibonacci word has k+1 factors of each length k.
	if got := Distinct(oracle.Fibonacci(1<<20), 100_000); got != 100_001 {
		t.Errorf("Distinct(Fibonacci) = %d", got)
	}
}

func TestKnownTrapsDoNotCollide(t *testing.T) {
	word, h := oracle.ThueMorse(2048), New()
	if h.HashString(word[:1024]).Sum64() == h.HashString(word[1024:]).Sum64() {
		t.Error("the Thue-Morse word collides with its complement")
	}
	if h.HashString("a") == h.HashString("\x00a") {
		t.Error("a leading zero byte is lost")
	}
}

func TestBases(t *testing.T) {
	if a, b := New(), New(); a.fields[0] == b.fields[0] {
		t.Error("the default base is not random")
	}
	if got := NewSeeded(42).fields[0].base; got != 933479116121651829 {
		t.Errorf("seed 42 gives base %d, which changes hashes that users have stored", got)
	}
}

func TestCombineSeparatesCollisions(t *testing.T) {
	weak := hashers[2]
	double, err := Combine(weak, NewSeeded(1))
	if err != nil {
		t.Fatal(err)
	}
	if weak.HashString("AD") != weak.HashString("BA") || double.HashString("AD").Sum64() == double.HashString("BA").Sum64() {
		t.Error("AD and BA should collide under the weak hasher alone")
	}
	for _, other := range []*Hasher{weak, double} {
		if _, err := Combine(weak, other); err == nil {
			t.Errorf("Combine accepted %v and %v", weak, other)
		}
	}
}

func TestBadParameters(t *testing.T) {
	for _, f := range []field{{3, 0}, {3, 1}, {0, 97}, {1, 97}, {97, 97}, {3, 1 << 32}, {3, 561}} {
		if _, err := NewExplicit(f.base, f.modulus); err == nil {
			t.Errorf("NewExplicit accepted %v", f)
		}
	}
	for _, modulus := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		if _, err := CollisionOdds(1, modulus); err == nil {
			t.Errorf("CollisionOdds accepted modulus %g", modulus)
		}
	}
	if _, err := CollisionOdds(-1, 97); err == nil {
		t.Error("CollisionOdds accepted -1 strings")
	}
	table := NewTable(New(), "abc")
	for name, misuse := range map[string]func(){
		"Table.Hash":   func() { table.Hash(4, 4) },
		"Mutable.Hash": func() { NewMutable(New(), "abc").Hash(4, 4) },
		"Distinct":     func() { Distinct("abc", -1) },
		"two hashers":  func() { table.Substring(0, 1).Equal(NewTable(New(), "abc").Substring(0, 1)) },
	} {
		if !oracle.Panics(misuse) {
			t.Errorf("%s did not panic", name)
		}
	}
}

func TestOddsAgainstExactProducts(t *testing.T) {
	number := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(256) }
	for _, modulus := range []float64{1, 365, 2e7, 1e9, 1e18, 5e36} {
		one, all := number(1), number(1) // the chances of no collision
		for n := range int64(20001) {
			if n < 30 || n%10000 == 0 {
				odds, err := CollisionOdds(n, modulus)
				for got, none := range map[*float64]*big.Float{&odds.OneAgainstAll: one, &odds.AllPairs: all} {
					want, _ := number(1).Sub(number(1), none).Float64()
					if err != nil || odds.Pair != 1/modulus || !(math.Abs(*got-want) <= want*1e-11) {
						t.Fatalf("CollisionOdds(%d, %g) = %v, %v; want %g in it", n, modulus, odds, err, want)
					}
				}
			}
			m := number(modulus)
			one.Quo(one.Mul(one, number(0).Sub(m, number(1))), m)
			all.Quo(all.Mul(all, number(0).Sub(m, number(float64(n)))), m)
		}
	}
}
