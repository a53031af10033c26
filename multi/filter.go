package multi

import "unsafe"

// A filter proposes the positions at which one of its grams may stand. Exactly
// one field is set. (An interface would make every text escape to the heap.)
//
// Each kind has a kernel method, which picks assembly or the portable twin. That
// writes candidates to out in ascending order and returns how many. It tries at
// least the given number of positions, which is not 0, and may use overread more
// of both padded and out.
type filter struct {
	teddy *teddy
	sieve *sieve
	bloom *bloom
}

// scan returns the candidates among the first positions of padded.
func (f *filter) scan(s *searcher, padded []byte, positions int) []uint32 {
	padded = padded[:positions+overread]
	out := sized(s.candidates, positions+overread)
	s.candidates = out
	var n int
	switch {
	case f.teddy != nil:
		n = f.teddy.kernel(padded, positions, out)
	case f.sieve != nil:
		n = f.sieve.kernel(padded, positions, out)
	default:
		n = f.bloom.kernel(padded, positions, out)
	}
	for n > 0 && int(out[n-1]) >= positions {
		n--
	}
	return out[:n]
}

func (f *filter) size() int {
	switch {
	case f.teddy != nil:
		return int(unsafe.Sizeof(*f.teddy))
	case f.sieve != nil:
		return int(unsafe.Sizeof(*f.sieve)) + int(unsafe.Sizeof(sieveRound{}))*len(f.sieve.rounds)
	default:
		return int(unsafe.Sizeof(*f.bloom)) + 8*len(f.bloom.words)
	}
}
