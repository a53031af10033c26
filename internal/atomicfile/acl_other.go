//go:build unix && !darwin

package atomicfile

import "os"

// aclDiffers reports false: Linux keeps the list in an attribute, which is copied,
// and the other systems are not asked.
func aclDiffers(*os.File, string) bool { return false }
