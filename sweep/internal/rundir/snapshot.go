package rundir

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"

	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/method"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/spread"
)

// A Position is how far a run has come.
type Position struct {
	// Pass is the number of finished passes, and At the number of vertices
	// swept in the next.
	Pass int `json:"pass"`
	At   int `json:"at"`
	// Counts holds what each pass has found so far, after what is in its Pages. Those are given by their sizes.
	Counts [][]kernel.Count `json:"counts"`
	Pages  [][]int64        `json:"pages,omitempty"`
	Cost   result.Cost      `json:"cost"`
	// Step is the number of finished steps in the pass. Format 1 has neither it nor Mark.
	Step int   `json:"step,omitempty"`
	Mark *Mark `json:"mark,omitempty"`
	// Branched is the greatest length whose branch is in the counts of the pass.
	Branched int `json:"branched,omitempty"`
	// Tasks is the number that are done, if the method is a list of them. The first list of Counts then has their sums.
	Tasks int64 `json:"tasks,omitempty"`
	// Slicing is set within a stretch that is made in slices.
	Slicing *Slicing `json:"slicing,omitempty"`
	// Seen has the real sizes of some cuts, and Written the bytes of all the runs so far.
	Seen    []forecast.Observation `json:"seen,omitempty"`
	Written int64                  `json:"written,omitempty"`
}

// Afresh returns the position at the start of the same pass, without what that has found.
func (p Position) Afresh() Position {
	finished := func(passes int) int { return min(passes, p.Pass) }
	return Position{Pass: p.Pass, Counts: slices.Clone(p.Counts[:finished(len(p.Counts))]), Pages: p.Pages[:finished(len(p.Pages))], Cost: p.Cost, Seen: p.Seen, Written: p.Written}
}

// A Mark is the progress that a position stands for.
type Mark struct {
	Steps       int     `json:"steps"`
	Done        float64 `json:"done"`
	SecondsLeft float64 `json:"seconds_left"`
	// ToWrite is the bytes that are yet to be written, and Need the disk of the method that is expected to finish the run.
	ToWrite float64 `json:"to_write,omitempty"`
	Need    float64 `json:"need,omitempty"`
	// Slices is about how many the step has, if it is sliced.
	Slices int `json:"slices,omitempty"`
}

// A Snapshot is the record that the store keeps with the runs.
type Snapshot struct {
	Format   int       `json:"format"`
	Sequence int       `json:"sequence"` // the number of snapshots so far
	Manifest *Manifest `json:"manifest"`
	Position
	// States is nil at the start of a pass.
	States *runs.States `json:"states,omitempty"`
	// Begun is set within a step.
	Begun *Begun `json:"begun,omitempty"`
	// Kept has the states of all earlier steps, if the manifest keeps them. In a slice it has the states that are made at the
	// last cut of its stretch, and then the states of its first cut, unless they are States.
	Kept []runs.Kept `json:"kept,omitempty"`
}

// A Begun step has swept the patterns before Next up to the vertex End. Their
// records had the totals Read, and may be gone; what they found is in the
// position, and what they lead to is Made.
type Begun struct {
	End  int          `json:"end"`
	Next uint64       `json:"next"`
	Read runs.Totals  `json:"read"`
	Made *runs.States `json:"made"`
}

// Runs returns all the snapshot's runs, in the order of the store's.
func (s *Snapshot) Runs() (list []*runs.Run) {
	if s.States != nil {
		list = append(list, s.States.Runs...)
	}
	if s.Begun != nil {
		list = append(list, s.Begun.Made.Runs...)
	}
	for _, kept := range s.Kept {
		list = append(list, kept.States.Runs...)
	}
	return list
}

// IDs returns the IDs of the snapshot's runs.
func (s *Snapshot) IDs() (ids []uint64) {
	for _, run := range s.Runs() {
		ids = append(ids, run.ID)
	}
	return ids
}

// ReadSnapshot opens the store, and changes nothing.
func (d *Dir) ReadSnapshot() error {
	d.Snapshot = Snapshot{}
	if err := d.findDrives(); err != nil {
		return err
	}
	return d.readStore()
}

func (d *Dir) readStore() (err error) {
	d.Snapshot = Snapshot{}
	d.union = &spread.Union{FS: d.FS, Home: d.Path, Others: d.drives.folders()}
	if d.store, err = store.Open(d.union, d.Path); err != nil || d.store.Record == nil {
		return err
	}
	s := &d.Snapshot
	err = json.Unmarshal(d.store.Record, s)
	if err == nil && d.Manifest != nil && s.Manifest.revises(d.Manifest) {
		// A change of method is committed before job.json is written again.
		revised := *s.Manifest
		revised.Disk, revised.Spread = d.Manifest.Disk, d.Manifest.Spread
		d.Manifest = &revised
	}
	if s.Format > seal.Format {
		err = seal.NewerError{Format: int64(s.Format)}
	} else if err == nil && d.Manifest != nil && d.Manifest.digest() != s.Manifest.digest() {
		err = fmt.Errorf("its snapshot is not of the job in %s", JobFile)
	} else if err == nil && len(s.Runs()) != len(d.store.Runs) {
		err = errors.New("its snapshot does not list its runs")
	}
	if err != nil {
		return describe(d.File("db"), err)
	}
	return d.locateRuns()
}

// locateRuns leaves alone the runs that have not moved, which may be being read.
func (d *Dir) locateRuns() error {
	for i, run := range d.Snapshot.Runs() {
		if run.Committed {
			continue
		}
		path, err := d.union.Locate(d.store.Runs[i].Path)
		if err != nil {
			return err
		}
		run.Path, run.Committed = path, true
	}
	return nil
}

// relocateRuns finds the snapshot's runs anew, once shared folders have been replaced.
func (d *Dir) relocateRuns() error {
	if d.Shared == nil {
		return nil
	}
	for _, run := range d.Snapshot.Runs() {
		run.Committed = false
	}
	return d.locateRuns()
}

// Check reads every page and run of the snapshot, on the given number of goroutines, against its checksums and the snapshot's
// totals.
func (d *Dir) Check(ctx context.Context, goroutines int) error {
	s := &d.Snapshot
	if err := d.checkPages(ctx); err != nil || s.States == nil {
		return err
	}
	begun := cmp.Or(s.Begun, &Begun{Made: new(runs.States)})
	left, err := runs.Check(ctx, d.FS, s.States.Runs, begun.Next, goroutines)
	if err != nil {
		return err
	}
	left.Merge(begun.Read)
	sound, whole := left == s.States.Totals, []*runs.States{begun.Made}
	for _, kept := range s.Kept {
		whole = append(whole, kept.States)
	}
	if s.Slicing != nil {
		sound = sound && len(s.Kept) > 0 && s.Slicing.Accounts(s.Kept[0].States.Totals)
	}
	for _, states := range whole {
		found, err := runs.Check(ctx, d.FS, states.Runs, 0, goroutines)
		sound = sound && found == states.Totals
		if err != nil {
			return err
		}
	}
	if !sound {
		return store.Damaged(d.File("db"), errors.New("its runs do not add up to the snapshot's totals"))
	}
	return nil
}

// Commit makes a position the snapshot, with states, a begun step and kept ones whose runs are on the disk. clearOld then frees
// `freed` bytes; it is the function of the same name from [store.Store.Replace].
func (d *Dir) Commit(at Position, states *runs.States, begun *Begun, kept []runs.Kept) (freed int64, clearOld func() error, err error) {
	next := Snapshot{Format: seal.Format, Sequence: d.Snapshot.Sequence + 1, Manifest: d.Manifest, Position: at, States: states, Begun: begun, Kept: kept}
	var tables []store.Run
	freed = d.Stored()
	for _, run := range next.Runs() {
		table := run.Run
		if run.Committed { // by the name that the store knows, whichever drive it is on
			table.Path = d.File(spread.Tables, d.FS.PathBase(run.Path))
			freed -= run.Size
		}
		tables = append(tables, table)
	}
	// A path means nothing once the commit has moved its file.
	stored := next
	stored.States = pathless(states)
	if begun != nil {
		stored.Begun = &Begun{begun.End, begun.Next, begun.Read, pathless(begun.Made)}
	}
	stored.Kept = nil
	for _, k := range kept {
		stored.Kept = append(stored.Kept, runs.Kept{At: k.At, States: pathless(k.States)})
	}
	record, err := json.Marshal(stored)
	if err == nil {
		clearOld, err = d.store.Replace(record, tables)
	}
	if err != nil {
		return 0, nil, err
	}
	d.Snapshot = next
	return freed, clearOld, d.locateRuns()
}

// Revise commits a snapshot under another manifest, and only then writes the manifest to job.json.
func (d *Dir) Revise(m *Manifest, s Snapshot) error {
	earlier := d.Manifest
	d.Manifest = m
	_, clearOld, err := d.Commit(s.Position, s.States, s.Begun, s.Kept)
	if err != nil {
		d.Manifest = earlier
		return err
	}
	return cmp.Or(clearOld(), WriteSealed(d.FS, d.File(JobFile), m))
}

func pathless(s *runs.States) *runs.States {
	if s == nil {
		return nil
	}
	return s.WithPaths(func(string) string { return "" })
}

// Stored returns the bytes of the snapshot's runs.
func (d *Dir) Stored() (bytes int64) {
	for i := 0; d.store != nil && i < len(d.store.Runs); i++ {
		bytes += d.store.Runs[i].Size
	}
	return bytes
}

// Describe says in words where in a job the snapshot is.
func (s *Snapshot) Describe(m method.Method) string {
	p := m.Sweep.Problem
	if p == nil && s.Tasks > 0 {
		return fmt.Sprintf("task %d", s.Tasks)
	} else if p == nil {
		return "the start"
	}
	where := fmt.Sprintf("vertex %d of %d", p.Swept(s.At), p.Vertices())
	if s.Begun != nil {
		where += fmt.Sprintf(" and %.0f%% of the step to %d", 100*float64(s.Begun.Read.Work())/float64(s.States.Totals.Work()), p.Swept(s.Begun.End))
	}
	if s.Slicing != nil {
		where += fmt.Sprintf(" in slice %d", len(s.Slicing.Done)+1)
	}
	if m.Passes() > 1 {
		where += fmt.Sprintf(", modulus %d of %d", s.Pass+1, m.Passes())
	}
	return where
}

// EndOr returns the end of a step that is begun, or the given cut if b is nil.
func (b *Begun) EndOr(cut int) int {
	if b == nil {
		return cut
	}
	return b.End
}
