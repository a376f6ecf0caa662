package kernel

import "math"

// This file lets a vertex be swept in place. Most dense blocks are a block of the layer before, with some others added to it.
// Such a block inherits the room and the weights of that base, once no other block has to read them, and so nothing is copied. Any
// other takes the room of a block that is done with, which is still in the cache.
//
// Room that is never taken again is waste. When there is too much, the next layer is summed in the other arena, with no gaps.

// chooseForms chooses the form of each block of the next layer, and reports whether to sum them in place.
func (k *Kernel) chooseForms() (inPlace bool) {
	needed, sparse := 0, 0
	for i := range k.next.blocks {
		b := &k.next.blocks[i]
		words := k.chooseForm(b)
		needed += words
		if b.ranks != dense {
			sparse += words
		}
	}
	cannotRunOut := k.now.used+2*needed <= len(k.now.arena) // with a hash index beside the blocks
	wastesLittle := k.now.used+sparse <= needed+needed*3/4  // sparse blocks always take new room
	return cannotRunOut && wastesLittle
}

// inherited is the readers of a block whose room a block of the next layer has taken. It never comes down to 0.
const inherited = math.MinInt32 / 2

// inheritsUnchanged gives a dense block the room of its only source, if it has the same weights. Other blocks can still read them there.
func (k *Kernel) inheritsUnchanged(b *block) bool {
	s := &k.sources[b.first]
	from := &k.now.blocks[s.from]
	if s.next != none || s.move != 0 || b.ranks != dense || from.ranks != dense || from.readers < 0 || k.scaleOf(b.first) != unscaled {
		return false
	}
	b.weights, b.sum = from.weights, from.sum
	from.readers = inherited
	return true
}

// mayInheritLater reports whether a block would change the weights of its base, which other blocks have yet to read.
func (k *Kernel) mayInheritLater(b *block, base int32) bool {
	return k.inPlace && base != none && k.now.blocks[k.sources[base].from].readers > 1
}

// beginFrom gives a dense block the weights of its base, and reports whether there was room.
func (k *Kernel) beginFrom(b *block, base int32) bool {
	from, words := &k.now.blocks[k.sources[base].from], k.ring.Words
	b.sum = from.sum
	if k.inPlace && from.readers == 1 {
		b.weights, from.readers = from.weights, inherited
		return true
	}
	if !k.place(b) {
		return false
	}
	copy(k.next.weightsOf(b, words), k.now.weightsOf(from, words))
	k.doneReading(from)
	return true
}

// doneReading notes that one source has been added. After its last, a dense block leaves its room.
func (k *Kernel) doneReading(from *block) {
	from.readers--
	if from.readers == 0 && k.inPlace && from.ranks == dense {
		k.freeRooms.add(k.now.arena, from.size, from.weights)
	}
}

// freeRooms are the rooms that dense blocks have left in an arena, as a list for each size. The first word of a room has the
// offset of the next. Sizes that share a slot displace each other's lists.
type freeRooms struct {
	slots [64]roomList
	inUse uint64 // a bit for each slot
}

type roomList struct {
	size  uint64
	first int
}

// list returns the list of a size. It is empty unless the slot had that size.
func (v *freeRooms) list(size uint64) *roomList {
	slot := size * 0x9e3779b97f4a7c15 >> 58
	l := &v.slots[slot]
	if l.size != size || v.inUse&(1<<slot) == 0 {
		*l = roomList{size, none}
		v.inUse |= 1 << slot
	}
	return l
}

func (v *freeRooms) add(arena []uint64, size uint64, offset int) {
	l := v.list(size)
	arena[offset], l.first = uint64(l.first), offset
}

// take returns the offset of a room for a block of the given size, or none.
func (v *freeRooms) take(arena []uint64, size uint64) int {
	l := v.list(size)
	offset := l.first
	if offset != none {
		l.first = int(arena[offset])
	}
	return offset
}

func (v *freeRooms) forget() { v.inUse = 0 }
