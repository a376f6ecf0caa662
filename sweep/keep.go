package sweep

import (
	"context"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// neededFrom returns the first pattern to store, once a step has read those before next.
func (p *pass) neededFrom(next uint64) uint64 {
	if p.keepsSteps() || p.Slicing != nil && p.At == p.Slicing.Slice.From {
		return 0
	}
	return next
}

// saveKept gives each kept step a copy on the disk.
func (p *pass) saveKept(ctx context.Context, folder runs.Folder) error {
	for _, kept := range p.kept {
		if !kept.States.InMemory() {
			continue
		}
		if err := p.engine.Sorter.Save(ctx, kept.States, 0, p.engine.Output(folder, kept.At, 1)); err != nil {
			return err
		}
	}
	return nil
}

// shelve moves the kept steps to the disk if the next would miss their memory.
func (p *pass) shelve(ctx context.Context) error {
	if p.engine.Sorter.Spares() || !slices.ContainsFunc(p.kept, func(k runs.Kept) bool { return k.States.InMemory() }) {
		return nil
	}
	if err := p.saveKept(ctx, p.folder(ctx)); err != nil {
		return err
	}
	for _, kept := range p.kept {
		p.engine.Sorter.Release(kept.States)
	}
	return nil
}
