// Package planted lets a test put a bug into the engine, to see that a recount finds it.
// Without the build tag "planted" it compiles to nothing.
package planted

// A Bug is a wrong step that leaves every check sum intact, and is the same in a mirror.
type Bug string

const (
	// LostInsert drops one kind of move.
	LostInsert Bug = "move"
	// FalseMeeting glues some pairings that do not meet.
	FalseMeeting Bug = "gluing"
	// LostShuffle folds small blocks without turning their ends round.
	LostShuffle Bug = "folding"
)

// Has reports whether the program has a bug planted.
func Has(b Bug) bool { return enabled && b == chosen() }
