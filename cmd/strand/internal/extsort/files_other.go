//go:build !unix

package extsort

import "math"

func openFileLimit() int { return math.MaxInt32 }
