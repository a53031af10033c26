//go:build unix && !linux && !darwin

package atomicfile

import "os"

func attributesOf(string) (map[string][]byte, error) { return nil, nil }

func setAttributes(*os.File, map[string][]byte) error { return nil }
