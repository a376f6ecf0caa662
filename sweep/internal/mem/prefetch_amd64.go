//go:build !purego

package mem

// Prefetch asks for some bytes to be brought into the cache.
//
//go:noescape
func Prefetch(bytes []byte)
