package runs

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/direct"
)

// mergeSpills keeps the spills few enough for a slab to read much of each. It
// merges only those above that number, and the least merged first, so the cost
// grows smoothly from nothing, and with the logarithm of the states.
func (k *Sink) mergeSpills() error {
	s := k.sorter
	for {
		spills := crowding(k.written.Runs, s.budget.spills, s.budget.fanIn)
		if spills == nil {
			return nil
		}
		k.awaitCommit() // which moves files
		old := slices.Concat(spills...)
		merged, err := k.mergeInto(spills, TotalsOf(old))
		if err != nil {
			return err
		}
		for _, run := range merged {
			run.Level = old[0].Level + 1
		}
		k.written.Runs = append(slices.DeleteFunc(k.written.Runs, func(run *Run) bool {
			return slices.ContainsFunc(spills, func(spill []*Run) bool { return spill[0].Spill == run.Spill })
		}), merged...)
		if err := s.remove(old); err != nil {
			return err
		}
	}
}

// crowding returns the last fanIn spills of the lowest level that has fanIn of them, if there are more than `most` spills in
// all. The runs of a spill lie together.
func crowding(list []*Run, most, fanIn int) [][]*Run {
	var levels [][][]*Run
	spills := 0
	for ; len(list) > 0; spills++ {
		n := 1
		for n < len(list) && list[n].Spill == list[0].Spill {
			n++
		}
		for len(levels) <= list[0].Level {
			levels = append(levels, nil)
		}
		if list[0].Keys != nil { // runs of format 1 are in no spill
			levels[list[0].Level] = append(levels[list[0].Level], slices.Clone(list[:n]))
		}
		list = list[n:]
	}
	for _, level := range levels {
		if spills > most && len(level) >= fanIn {
			return level[len(level)-fanIn:]
		}
	}
	return nil
}

func (k *Sink) mergeInto(spills [][]*Run, want Totals) ([]*Run, error) {
	b := k.sorter.budget
	each := b.bufferBytes / len(spills) / direct.Align * direct.Align
	return k.writeSpill(sorted(k.written.Samples), want, b.mergeLanes, func(within Range, l *lane) (streams []stream) {
		for i, spill := range spills {
			streams = append(streams, &chain{files: k.sorter.files, runs: spill, within: within, coder: &l.coder, buffer: l.inputs[i*each:][:each]})
		}
		return streams
	})
}
