package trace

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"sort"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// A source is a state that leads to the state of a party, by some edges.
type source struct {
	kernel.State
	block int32 // among the picker's
	edges kernel.Edges
	// factor, unless it is nil, is how many numbers each of its configurations takes up.
	factor *big.Int
}

// sources holds the sources of one party, with their weights and two numbers to work in.
type sources struct {
	list           []source
	weights, spare numbers
}

// A picker is one thread's room for taking parties back over a vertex. It lists their sources,
// finds the weights of all in one scan, and divides each party among its own.
type picker struct {
	bytes    int64
	reverser kernel.Reverser
	ranks    []uint64

	sources []source
	weights numbers
	ends    []int // of each party's sources
	// The sources of block b are byBlock[starts[b]:starts[b+1]], in order of rank.
	blocks          map[kernel.Key]int32
	starts, byBlock []int32
}

const (
	// sourceBytes is the memory of a source with its share of a block, but for its weight.
	sourceBytes = 120
	// A picker needs the first, and with more than the second would leave the cache.
	leastPickerBytes, mostPickerBytes = 256 << 10, 1 << 20
	// leastParties are worth a thread.
	leastParties = 64
)

// pick takes parties, in order of group, back over the vertex after a cut.
func (t *Tracer) pick(ctx context.Context, cut int, states *runs.States, parties []party, shift uint) ([]party, error) {
	t.cut.MoveTo(cut)
	reverse := kernel.NewReverse(t.cut)
	shares := slices.Collect(slices.Chunk(parties, max(leastParties, len(parties)/(4*len(t.pickers))+1)))
	arrived := make([][]party, len(shares))
	var taken atomic.Int64
	threads, ctx := errgroup.WithContext(ctx)
	for _, p := range t.pickers[:min(len(shares), len(t.pickers))] {
		threads.Go(func() (err error) {
			defer mem.Guard(&err)
			for i := int(taken.Add(1)) - 1; i < len(shares); i = int(taken.Add(1)) - 1 {
				for share := shares[i]; len(share) > 0; share = share[len(p.ends):] {
					p.list(reverse, t.going, share)
					within := runs.Range{First: share[0].group, Last: share[len(p.ends)-1].group | (1<<shift - 1)}
					if err := cmp.Or(ctx.Err(), t.engine.Sorter.Scan(ctx, states, within, p.weigh)); err != nil {
						return err
					}
					if arrived[i], err = p.divide(arrived[i], t.going, share, cut); err != nil {
						return err
					}
				}
			}
			return nil
		})
	}
	if err := threads.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(arrived...), nil
}

// list finds the sources of as many parties as there is room for.
func (p *picker) list(reverse *kernel.Reverse, t followers, parties []party) {
	if p.blocks == nil {
		p.blocks = map[kernel.Key]int32{}
	}
	clear(p.blocks)
	p.sources, p.ends = p.sources[:0], p.ends[:0]
	most := int(max(p.bytes, leastPickerBytes)) / (sourceBytes + 8*t.words())
	var arrivals []kernel.Arrival
	var arriveAt kernel.Key
	for i := 0; i < len(parties) && len(p.sources) <= most; i++ {
		to := t.stateOf(parties[i].id)
		if i == 0 || to.Key != arriveAt {
			arrivals, arriveAt = p.reverser.Arrivals(reverse, to.Key), to.Key
		}
		for j := range arrivals {
			a := &arrivals[j]
			block, known := p.blocks[a.From]
			if p.ranks = a.Sources(p.ranks[:0], to.Rank); !known && len(p.ranks) > 0 {
				block = int32(len(p.blocks))
				p.blocks[a.From] = block
			}
			for _, rank := range p.ranks {
				p.sources = append(p.sources, source{kernel.State{Key: a.From, Rank: rank}, block, a.Edges, a.Factor})
			}
		}
		p.ends = append(p.ends, len(p.sources))
	}
	p.weights.reset(len(p.sources), t.words())
	p.sortByBlock()
}

func (p *picker) sortByBlock() {
	p.starts, p.byBlock = sized(p.starts, len(p.blocks)+1), sized(p.byBlock, len(p.sources))
	clear(p.starts)
	for _, s := range p.sources {
		p.starts[s.block]++
	}
	for b := range len(p.blocks) {
		p.starts[b+1] += p.starts[b]
	}
	for i, s := range p.sources {
		p.starts[s.block]--
		p.byBlock[p.starts[s.block]] = int32(i)
	}
	for b := range len(p.blocks) {
		slices.SortFunc(p.byBlock[p.starts[b]:p.starts[b+1]], func(i, j int32) int { return cmp.Compare(p.sources[i].Rank, p.sources[j].Rank) })
	}
}

// weigh adds a record to the weights of the sources that it holds.
func (p *picker) weigh(r *codec.Record) error {
	block, wanted := p.blocks[kernel.Key{Pattern: r.Pattern, Tag: kernel.TagOf(r)}]
	if !wanted {
		return nil
	}
	list := p.byBlock[p.starts[block]:p.starts[block+1]]
	// take adds the weights, from the record's i-th on, of `count` ranks from `first` on.
	take := func(i int, first, count uint64) {
		at := sort.Search(len(list), func(at int) bool { return p.sources[list[at]].Rank >= first })
		for ; at < len(list) && p.sources[list[at]].Rank-first < count; at++ {
			p.weights.at(int(list[at])).addBytes(r.Weight(i + int(p.sources[list[at]].Rank-first)))
		}
	}
	if r.RankWidth == 0 {
		take(0, r.First, uint64(r.Count))
		return nil
	}
	p.ranks = sized(p.ranks, r.Count)
	r.Ranks(p.ranks)
	for i, rank := range p.ranks {
		take(i, rank, 1)
	}
	return nil
}

// divide appends the parties into which the listed ones part.
func (p *picker) divide(arrived []party, t followers, parties []party, vertex int) (_ []party, err error) {
	for i, s := range p.sources {
		p.weights.at(i).multiply(s.factor)
	}
	begin, spare := 0, numbers{make([]uint64, 2*t.words()), t.words()}
	for i, end := range p.ends {
		if arrived, err = t.part(arrived, parties[i].id, vertex, sources{p.sources[begin:end], p.weights.from(begin), spare}); err != nil {
			return nil, err
		}
		begin = end
	}
	return arrived, nil
}
