// Package cpu chooses, once, which kernels this process runs.
//
// The purego build tag forces the portable ones. GODEBUG=cpu.avx512f=off and
// GODEBUG=cpu.avx2=off switch a level off, as they do for the Go runtime.
package cpu

// A Level is a family of kernels.
type Level uint8

// The levels. AVX512 implies AVX2.
const (
	Portable Level = iota // Go alone
	NEON                  // arm64
	AVX2                  // amd64 with BMI1, BMI2 and POPCNT
	AVX512                // amd64 with F, BW, DQ, VL, VBMI, VBMI2 and GFNI: Ice Lake, Zen 4 and later
)

func (l Level) String() string {
	return [...]string{"portable", "neon", "avx2", "avx512"}[l]
}

var active = Levels()[len(Levels())-1]

// Active returns the level in use.
func Active() Level { return active }

// Levels returns the levels this build can run on this machine, slowest first.
func Levels() []Level { return append([]Level{Portable}, vectorLevels()...) }

// Use makes l, one of [Levels], active until restore is called. It is for tests
// and benchmarks, and must not run beside code that calls [Active].
func Use(l Level) (restore func()) {
	previous := active
	active = l
	return func() { active = previous }
}
