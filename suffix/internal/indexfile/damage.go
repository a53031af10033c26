package indexfile

// What reads a part panics with a damage, which spares the search an error path.
// Mapped memory can fail only by a panic in any case.

import (
	"fmt"
	"runtime"
	"strings"

	"github.com/strand/strand/internal/container"
)

type damage struct{ error }

func damaged(evidence string) { panic(damage{container.Altered(evidence)}) }

// must returns v, or panics with err as a damage.
func must[T any](v T, err error) T {
	if err != nil {
		panic(damage{err})
	}
	return v
}

var errShrunk = fmt.Errorf("%w: it shrank or became unreadable while it was open", container.ErrTruncated)

// catchDamage, deferred, turns a damage or a memory fault into an error.
func catchDamage(err *error) {
	switch cause := recover().(type) {
	case nil:
	case damage:
		*err = cause.error
	case runtime.Error:
		// A fault comes without its address where the system omits that, as emulators do.
		if !strings.Contains(cause.Error(), "invalid memory address") {
			panic(cause)
		}
		*err = errShrunk
	default:
		panic(cause)
	}
}
