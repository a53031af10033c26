//go:build !(amd64 || arm64) || purego

package prefetch

import "github.com/strand/strand/internal/view"

func elements[E view.Integer, I int32 | int64](s []E, indexes []I) { elementsPortable(s, indexes) }
