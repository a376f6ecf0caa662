//go:build !amd64 || purego

package mem

// Prefetch is a hint that this architecture does without.
func Prefetch([]byte) {}
