package weight

import "slices"

// A Tiling is an index map in a form that moves several weights with each vector instruction. It rests on locality: the weights
// that a move takes to neighbouring ranks mostly come from neighbouring ranks.
//
// The target is cut into tiles of 8 words. Each tile is summed in a register, from picks. A pick takes up to 8 words of
// the source, out of a window of 16, and puts each in its lane.
//
//	source   . . . [a . b . . c . . . . d . . . . .] . . . [e f . . g . . . . . . . . . . .] . .
//	pick 1          b a . . d c . .
//	pick 2          . g e f . . . .      the tile gains their sum
type Tiling struct {
	// Code has a record for each tile that gains anything: its offset, its number of picks, and then those. A pick is the
	// offset of its window and a byte for each lane. That byte is 0, or laneInUse plus a place in the window.
	Code []uint32
	// lastRecord is where the record of the rejected weights begins, or the length of Code if there are none.
	lastRecord int
	// Words is the length of the weights, and sources and targets their numbers before and after the move.
	Words, sources, targets int
}

const (
	tileWords, windowWords = 8, 16
	laneInUse              = 0x80
	recordHead, pickLength = 2, 3 // in Code
)

// Aligned returns the first offset, from a given one on, at which a vector of some length is best begun. A window or tile that
// lies across two lines of the cache costs twice as much.
func Aligned(offset, length int) int {
	if length < windowWords {
		return offset
	}
	return (offset + tileWords - 1) &^ (tileWords - 1)
}

// MostTiledWords is the length of the longest weights that a Tiling moves.
const MostTiledWords = 2

// GainsByTiling reports whether this processor is faster with a Tiling of a move from `sources` weights to `targets`.
func (r *Ring) GainsByTiling(sources, targets int) bool {
	return hasTiles && r.Words <= MostTiledWords && sources*r.Words >= windowWords && targets*r.Words >= tileWords
}

// Links say which weights are added to which: link i adds the weight From[i] to the weight To[i]. From does not fall, and if it is nil
// then From[i] is i. A link to a target from Targets on rejects its weight.
type Links struct {
	From, To         []uint32
	Sources, Targets int
}

func (l *Links) source(link uint32) int {
	if l.From == nil {
		return int(link)
	}
	return int(l.From[link])
}

func (l *Links) rejects(link uint32) bool { return int(l.To[link]) >= l.Targets }

// Room returns the length of the room that Tile needs.
func (l *Links) Room() int { return 3*len(l.To) + l.Targets }

// Tile returns the tiling of the links, for weights of some words. Its Code lies in the room. If the picks would take too few
// weights to pay, it returns nil.
func (l Links) Tile(words int, room []uint32) *Tiling {
	b := tiler{Links: l, Tiling: &Tiling{Words: words, sources: l.Sources, targets: l.Targets}, perTile: tileWords / words}
	tiles := (l.Targets + b.perTile - 1) / b.perTile
	byTile, ends := room[:len(l.To)], room[len(l.To):][:tiles+1]
	b.Code = room[len(byTile)+len(ends):][:0]
	b.sortByTile(byTile, ends)
	begin := uint32(0)
	for tile, end := range ends {
		first := min(tile*b.perTile, l.Targets-b.perTile) // the last tile overlaps the one before
		if tile == tiles {
			first, b.lastRecord = 0, len(b.Code)
		}
		if end > begin && !b.addRecord(first, byTile[begin:end]) {
			return nil
		}
		begin = end
	}
	return b.Tiling
}

// A tiler writes the code of a tiling.
type tiler struct {
	Links
	*Tiling
	perTile int // weights
}

// sortByTile lists the links by the tile that they lead to, and else in order. It sets the end of each tile's list. The
// last list has the links that reject.
func (b *tiler) sortByTile(byTile, ends []uint32) {
	tileOf := func(link uint32) int {
		if b.rejects(link) {
			return len(ends) - 1
		}
		return int(b.To[link]) * b.Words / tileWords
	}
	clear(ends)
	for link := range uint32(len(b.To)) {
		ends[tileOf(link)]++
	}
	begin := uint32(0)
	for tile, count := range ends {
		ends[tile], begin = begin, begin+count
	}
	for link := range uint32(len(b.To)) {
		end := &ends[tileOf(link)]
		byTile[*end] = link
		*end++
	}
}

// addRecord adds the picks of the tile that begins at a first target, and uses up its links. It reports whether the tiling still pays.
func (b *tiler) addRecord(firstTarget int, links []uint32) bool {
	head := len(b.Code)
	b.Code = append(b.Code, uint32(firstTarget*b.Words), 0)
	for ; len(links) > 0; b.Code[head+1]++ {
		if len(b.Code)+pickLength+recordHead > 2*len(b.To) {
			return false
		}
		links = b.addPick(firstTarget, links)
	}
	return true
}

// addPick adds a pick that takes the first of a tile's links, and as many others as it can. It returns those that are left.
func (b *tiler) addPick(firstTarget int, links []uint32) []uint32 {
	perWindow := windowWords / b.Words
	window := min(b.source(links[0])/b.perTile*b.perTile, b.Sources-perWindow)
	var lanes uint64
	seen, left := 0, 0
	for ; seen < len(links) && b.source(links[seen]) < window+perWindow; seen++ {
		link := links[seen]
		from, to := b.source(link)-window, int(b.To[link])-firstTarget
		if b.rejects(link) {
			to = from & (b.perTile - 1) // any lane will do
		}
		if isTaken := lanes>>(8*to*b.Words)&laneInUse != 0; isTaken {
			links[left] = link
			left++
			continue
		}
		for word := range b.Words {
			lanes |= uint64(laneInUse+from*b.Words+word) << (8 * (to*b.Words + word))
		}
	}
	b.Code = append(b.Code, uint32(window*b.Words), uint32(lanes), uint32(lanes>>32))
	copy(links[seen-left:], links[:left])
	return links[seen-left:]
}

// MoveTo copies the tiling's code to a room of its length, and keeps it there.
func (t *Tiling) MoveTo(room []uint32) {
	copy(room, t.Code)
	t.Code = slices.Clip(room[:len(t.Code)])
}

// AddTiled adds each weight of src to its target in dst. It returns the check sum of those that are rejected.
func (r *Ring) AddTiled(dst, src []uint64, t *Tiling) (rejected uint64) {
	targets, sources := t.targets*r.Words, t.sources*r.Words
	dst, src = dst[:targets:targets], src[:sources:sources]
	r.addTiles(dst, src, t.Code[:t.lastRecord])
	if t.lastRecord == len(t.Code) {
		return 0
	}
	var bins [tileWords]uint64
	r.addTiles(bins[:], src, t.Code[t.lastRecord:])
	return r.Sum(bins[:])
}

// addTilesGo follows the records of a tiling's code.
func (r *Ring) addTilesGo(dst, src []uint64, code []uint32) {
	for len(code) > 0 {
		tile, picks := dst[code[0]:][:tileWords], int(code[1])
		for code = code[recordHead:]; picks > 0; picks, code = picks-1, code[pickLength:] {
			window, lanes := src[code[0]:][:windowWords], uint64(code[1])|uint64(code[2])<<32
			for lane := 0; lane < tileWords; lane += r.Words {
				if place := byte(lanes >> (8 * lane)); place&laneInUse != 0 {
					r.AddOne(tile[lane:], window[place%windowWords:][:r.Words])
				}
			}
		}
	}
}
