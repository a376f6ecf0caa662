package forecast

// This file has every constant by which a sweep is priced. They change no count and no stored state, so any may be
// retuned. The tests of package method pin the choices that follow from them.

// Times of the engine, in ns on a core with AVX-512. Each is the share of a CPU profile of the benchmarks in
// sweep/bench_test.go, divided by the number of things that it counts.
const (
	findNanos      = 22  // to find one move of a block
	addNanos       = 0.6 // to add one word of a dense block by a move
	listedNanos    = 10  // to move one state of a list, by a table
	unlistedNanos  = 50  // the same where lists are too thin to repay tables, as those of the formula are
	sortNanos      = 130 // to pack, sort and load one record
	packNanos      = 1.2 // the same for each word of its weights
	packRankNanos  = 10  // and for each state of a list
	fileByteNanos  = 1.2 // to write one byte of a record and read it back
	fileBlockNanos = 150 // to merge one record on its way to the disk and back

	glueBlockNanos   = 400 // to line up one block with its partner
	glueAddNanos     = 0.4 // for an addition in the gluing, and again for each word of it
	glueProductNanos = 0.7 // for a product of two words
	glueStateNanos   = 100 // to write out the pairing of one listed state

	stepNanos   = 5e4 // on one thread, for each step
	VertexNanos = 2e4 // on one thread, to compile each vertex
	commitNanos = 2e7 // on one thread, for the syncs of a commit
	threadNanos = 1e5 // the least work that keeps a thread busy
)

// Factors of time. Each is fitted to the ratio of measured to forecast time, over the jobs of docs/benchmarks.md.
const (
	typicalCore    = 1.4  // the core of those benchmarks, against the one above
	shuffleShare   = 1.1  // a folded sweep's moves, with its shuffles
	crowdingTags   = 100  // numbers of chain ends in a pattern that make all work twice as slow
	cacheDoubling  = 0.12 // added for each doubling of a group beyond the cache, up to cacheDoublings times
	cacheDoublings = 7
	rereadShare    = 0.1  // of its sweep, for a group that is set aside
	waitingThreads = 64   // threads of which half wait at the ends of slabs
	manyEndsMoves  = 2.5  // the moves of a state that has over two loose ends to place
	boundedMoves   = 2    // the moves of a state whose length is bounded, each of which is tested against that bound
	weighedMoves   = 1.5  // the moves of a state that has Boltzmann weights, most of which multiply
	tooLargeStep   = 1e15 // ns, for each time that a step would fill the disk
	leanTilt       = 0.05 // added to a step that holds the largest cut, so that the leaner of two like cuttings is taken
	unfoldedStep   = 4    // a step that ends where it cannot fold, for what it costs the later ones
)

// The machine that is assumed.
const (
	diskSpeed  = 0.6     // bytes that one SSD reads or writes in a ns
	cacheBytes = 1 << 20 // of a group that the nearest large cache holds
	cacheSlots = 1 << 17 // pairings in a block from which a scatter misses the cache
)

// Sizes, fitted to the files and totals of the same jobs.
const (
	// FoldedShare is the part of the states that folding leaves. It is over a half, since some groups are their own image.
	FoldedShare = 0.55

	headerBytes     = 14   // of a record
	refBytes        = 16   // that the sorter keeps for a record
	leastBlockBytes = 48   // of a record in the sorter, however short
	rankBytes       = 4    // of a state in a list
	diskMargin      = 1.15 // for the error of a forecast of the disk

	// The pairings that an open end is worth, against a digit of 0 or 2.
	planarEndWorth, crossingEndWorth = 1.9, 3.3
)

// Where paths cross, many pairings are reached only once the weights are bitsEachDigit long for each vertex of the frontier.
// The bits beyond that are a cut's ripeness, with which the spared bytes fall. These are fitted to the steps of 3D boxes.
const bitsEachDigit = 1.4

var (
	unreachedBytes = fallingShare{atZero: 0.34, eachBit: 0.016, least: 0.12, most: 0.55}
	zeroBytes      = fallingShare{atZero: 0.36, eachBit: 0.016, least: 0.05, most: 0.4}
)

type fallingShare struct{ atZero, eachBit, least, most float64 }

func (f fallingShare) at(ripeness float64) float64 {
	return min(f.most, max(f.least, f.atZero-f.eachBit*ripeness))
}

// Of a residue of n bytes, at least the part residueKept + residueKeptEach/n is stored.
const residueKept, residueKeptEach = 0.42, 0.3

// The least part of a forecast of the disk that a run is known to take, by the kind of its sweep. A job is given
// up beforehand only if even that does not fit. Once a run has seen a cut of nearPeak times the largest, the part is hopeOnceSeen.
const (
	hopeInThePlane, hopeWithCrossings, hopeWithManyUnreached = 0.6, 0.4, 0.025
	nearPeak, hopeOnceSeen                                   = 0.01, 0.75
)

// After a trial: the bytes on the disk of a record's header and of a listed rank; of a dense state, beside the part
// measuredWeightShare of its weight; and the least part of a weight's bytes that are not zero.
const measuredHeader, measuredRank, measuredState, measuredWeightShare, measuredKept = 12, 1.7, 0.35, 0.8, 0.35

// keptBits is the length of the weights from which no byte of them is taken to be zero, less what measuredKept allows.
const keptBits = 100

// A labelled sweep of the plane reaches about the part labelledShare of the places of its named ends, to the power
// placesReached, and each promise leaves the part promisesKept. Each couple behind the cut, and each label, takes its constant
// (coupleEntropy, labelEntropy) from the entropy of its configurations, down to leastEntropy for each vertex of the frontier.
// These are fitted to the orders of random Numberlink boards, whose states they give to a factor of about 3.
const labelledShare, placesReached, promisesKept, coupleEntropy, labelEntropy, leastEntropy = 0.25, 0.73, 0.5, 2.5, 0.8, 0.45

// labelledNanos is the time to move one state of such a sweep, and rankedNanos that if its ends are too many for a nibble each.
const labelledNanos, rankedNanos = 14, 80
