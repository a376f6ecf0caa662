package kernel

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// A Portion is a part of what one vertex makes of a group that is too large to
// hold: some of the blocks, or a window of ranks in one. Its weights are summed
// in full from records that are read as they come, so nothing is stored twice
// and portions are independent of each other.
//
// A portion begins as a class of blocks, which a survey turns into lists of pieces.
type Portion struct {
	class
	pieces        []piece // in order of key
	words, proven int
}

// A class is the blocks whose keys agree from a bit on, and whose hashes agree
// in some low bits. The key of a block is its pattern less the new digits.
type class struct {
	prefix         uint64
	shift          uint
	hash, hashMask uint64
}

// A piece is a window of a block. The ranks of a sparse block lie close
// together, so its windows are of scattered ranks.
type piece struct {
	pattern uint64
	ranks   pairing.Window
	live    int // no fewer than its weights; if it is sparse, the room for them
	tag     cuts.Tag
	sparse  bool
}

// scattered returns a rank's place in a window of 2^63.
func scattered(rank uint64) uint64 { return (rank ^ rank>>29) * 0xc2b2ae3d27d4eb4f >> 1 }

// A Source shows every record whose pattern is from first to last, in any order.
// A record is valid for one visit.
type Source func(first, last uint64, visit func(*codec.Record) error) error

// Whole returns the portion that is all of a pattern's group. The program must
// have one vertex.
func (p *Program) Whole(pattern uint64) Portion {
	return Portion{class: class{prefix: pattern >> p.GroupShift, shift: p.GroupShift}}
}

func (p *Program) key(pattern uint64) uint64 { return pattern & p.frontier &^ p.vertices[0].mask }

// leastShift passes over the digit of the vertex, which is the lowest if it has one.
func (p *Program) leastShift() uint { return uint(bits.Len64(p.vertices[0].mask)) }

// sources appends the prefixes of the patterns that can lead to keys with a
// given one. The vertex raises at most two digits by one each, or one digit by two.
func (p *Program) sources(to []uint64, prefix uint64, shift uint) []uint64 {
	to = append(to, prefix)
	for a := uint(0); a < p.GroupShift-shift; a += 2 {
		if prefix>>a&3 == 0 {
			continue
		}
		to = append(to, prefix-1<<a)
		if prefix>>a&3 == 2 && p.vertices[0].fills {
			to = append(to, prefix-2<<a)
		}
		for b := uint(0); b < a; b += 2 {
			if prefix>>b&3 != 0 {
				to = append(to, prefix-1<<a-1<<b)
			}
		}
	}
	return to
}

// A Sharing says how finely to divide what would fit a kernel, to give other threads
// work. Each portion reads its sources again.
type Sharing struct {
	// Bytes is about the size of a portion. Portions are larger if there would otherwise be over MostPortions.
	Bytes, MostPortions int
}

// room returns the words of each part of a portion, which are at most a layer's.
func (h Sharing) room(s Portion, layer int) int {
	need := 0.0
	for _, p := range s.pieces {
		need += float64(p.need(s.words))
	}
	return int(min(float64(layer), max(float64(h.Bytes/8), leastPortion, need/float64(h.MostPortions))))
}

// SweepPortion gives the Sink a portion. Of one that is too large it gives nothing,
// and returns parts that are to be swept instead.
func (k *Kernel) SweepPortion(s Portion, from Source, sharing Sharing) (parts []Portion, err error) {
	defer mem.Guard(&err)
	if s.pieces == nil {
		return k.survey(s.class, from, sharing)
	}
	ended, err := k.sumPortion(s, from)
	switch {
	case err != nil:
		return nil, err
	case ended == swept:
		return nil, k.emitPortion(s)
	case ended == tooBig:
		return s.halves()
	case s.words == s.proven:
		return nil, mem.ErrFault
	}
	s.words++
	return s.divide(len(k.next.arena)), nil
}

// leastPortion is the words below which a portion is not worth dividing for time.
const leastPortion = 1 << 15

// A lead is where a move takes a record.
type lead struct {
	pattern uint64
	tag     cuts.Tag
	move    pairing.Move
	scale   scale
}

// follow visits the records under some prefixes, with their leads.
func (k *Kernel) follow(from Source, prefixes []uint64, shift uint, visit func(*codec.Record, []lead) error) error {
	k.leads, k.now.blocks = make([]lead, 0, 16), k.now.blocks[:1]
	defer func() { k.leads = nil }()
	slices.Sort(prefixes)
	for prefixes = slices.Compact(prefixes); len(prefixes) > 0; prefixes = prefixes[1:] {
		first := prefixes[0]
		for len(prefixes) > 1 && prefixes[1] == prefixes[0]+1 {
			prefixes = prefixes[1:]
		}
		err := from(first<<shift, prefixes[0]<<shift|(1<<shift-1), func(r *codec.Record) error {
			k.leads, k.now.blocks[0] = k.leads[:0], probe(r.Pattern, TagOf(r))
			if !k.expand(&k.program.vertices[0]) {
				return mem.ErrFault
			}
			return visit(r, k.leads)
		})
		if err = cmp.Or(err, k.ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// survey finds the blocks of a class and returns them as portions that fit. If
// there are too many blocks it returns narrower classes.
func (k *Kernel) survey(c class, from Source, sharing Sharing) ([]Portion, error) {
	p, width, count := k.program, 0, 0
	k.begin(0)
	err := k.follow(from, p.sources(nil, c.prefix, c.shift), c.shift, func(r *codec.Record, leads []lead) error {
		width, count = max(width, r.Width), count+r.Count
		for _, l := range leads {
			if p.key(l.pattern)>>c.shift != c.prefix || hash(l.pattern, l.tag)>>16&c.hashMask != c.hash {
				continue
			}
			if position, slot := k.find(l.pattern, l.tag); position != none {
				k.next.blocks[position].live += r.Live
			} else if 2*len(k.next.blocks) < cap(k.next.blocks) {
				k.addBlock(slot, l.pattern, l.tag, r.Live)
			} else {
				return ErrTooBig
			}
		}
		return nil
	})
	if err == ErrTooBig {
		return p.narrower(c), nil
	} else if err != nil {
		return nil, err
	}
	all := Portion{pieces: make([]piece, len(k.next.blocks))}
	all.words, all.proven = k.words(width, count)
	for i, b := range k.next.blocks {
		all.pieces[i] = piece{pattern: b.pattern, tag: b.tag, ranks: pairing.Window{Count: b.size}, live: b.live}
		if p.Labelled || isSparse(b.size, b.live) {
			all.pieces[i].sparse, all.pieces[i].ranks.Count = true, 1<<63
		}
	}
	slices.SortFunc(all.pieces, func(a, b piece) int {
		return cmp.Or(cmp.Compare(p.key(a.pattern), p.key(b.pattern)), cmp.Compare(a.tag, b.tag))
	})
	return all.divide(sharing.room(all, len(k.next.arena))), nil
}

// narrower splits a class by one more digit or, when none is left, by hash.
func (p *Program) narrower(c class) (parts []Portion) {
	if c.shift == p.leastShift() {
		c.hashMask = c.hashMask<<1 | 1
		other := c
		other.hash |= c.hashMask ^ c.hashMask>>1
		return []Portion{{class: c}, {class: other}}
	}
	for degree := range uint64(3) {
		parts = append(parts, Portion{class: class{prefix: c.prefix<<2 | degree, shift: c.shift - 2}})
	}
	return parts
}

// need returns the words of a piece with its bins, or with its hash index.
func (p piece) need(words int) uint64 {
	if p.sparse {
		return uint64(p.live*(1+words) + rankSlots(p.live)/2)
	}
	return (p.ranks.Count + pairing.MaxBins) * uint64(words)
}

// window returns the i-th of n equal windows of a piece.
func (p piece) window(i, n uint64) piece {
	each, extra := p.ranks.Count/n, p.ranks.Count%n
	p.ranks = pairing.Window{First: p.ranks.First + i*each + min(i, extra), Count: each}
	if i < extra {
		p.ranks.Count++
	}
	return p
}

// divide returns the same pieces in portions that fit `room` words. A portion has no more than one window of a block.
func (s Portion) divide(room int) (parts []Portion) {
	used, limit := uint64(0), min(uint64(room), 1<<30)
	part := func(pieces ...piece) {
		if len(pieces) > 0 {
			parts = append(parts, Portion{pieces: pieces, words: s.words, proven: s.proven})
		}
	}
	first := 0
	for i, p := range s.pieces {
		need := p.need(s.words)
		used += need
		if used <= limit {
			continue
		}
		part(s.pieces[first:i]...)
		first, used = i, need
		if need <= limit {
			continue
		}
		n := min(p.ranks.Count, need/(limit-limit/8)+1)
		if p.sparse { // with a margin for chance, and for the index's power of two
			n += n / 2
			p.live = int(uint64(p.live)/n*9/8) + 4
		}
		for w := range n {
			part(p.window(w, n))
		}
		first, used = i+1, 0
	}
	part(s.pieces[first:]...)
	return parts
}

// halves splits a portion that turned out not to fit.
func (s Portion) halves() ([]Portion, error) {
	low, high := s, s
	if n := len(s.pieces); n > 1 {
		low.pieces, high.pieces = s.pieces[:n/2], s.pieces[n/2:]
	} else if p := s.pieces[0]; p.ranks.Count > 1 {
		if p.sparse {
			p.live = max(2, p.live*3/4)
		}
		low.pieces, high.pieces = []piece{p.window(0, 2)}, []piece{p.window(1, 2)}
	} else {
		return nil, ErrNoRoom
	}
	return []Portion{low, high}, nil
}
