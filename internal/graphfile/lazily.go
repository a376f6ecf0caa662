package graphfile

import (
	"regexp"
	"sync"
)

// lazily returns a regular expression that is compiled when it is first used. To compile all those of this package would take a
// third of the program's start.
func lazily(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
