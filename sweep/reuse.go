package sweep

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// This file decides which directories a command may carry on in.

// folderName names the folder of a run that was given none, so that the same
// command finds it again.
func folderName(job result.Job, distinctions ...string) string {
	words := strings.FieldsFunc(job.String(), func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
	})
	return fmt.Sprintf("hamsweep-%.40s-%.8s", strings.Join(words, "-"), seal.Digest(distinctions))
}

// ownFolder gives commands that differ in their sweep, or in what they draw, folders of their own, so that they
// can run at once. Up to format 2 they shared one, which is taken if it is there, idle, and will do.
func (r *run) ownFolder(ctx context.Context, job result.Job, q question, identity string) string {
	plain := &rundir.Dir{FS: r.fs, Path: folderName(job, identity, r.methodName())}
	if r.drawn == "" && r.Order == "" && !r.Whole {
		return plain.Path
	}
	own := folderName(job, identity, r.methodName(), r.drawn, r.Order, fmt.Sprint(r.Whole))
	if _, err := r.fs.Stat(own); err == nil || plain.ReadJob() != nil || plain.Manifest == nil {
		return own
	}
	if store.Locked(plain.File(rundir.LockFile)) || r.otherSweep(ctx, plain.Manifest, q) != "" {
		return own
	}
	return plain.Path
}

// otherSweep says how a stored sweep differs from the one that the options ask for, if it does.
func (r *run) otherSweep(ctx context.Context, m *rundir.Manifest, q question) string {
	if m.Order == nil || q.problem == nil {
		return ""
	}
	wanted, foldWanted := strings.CutSuffix(r.Order, plan.FoldedSuffix)
	stored, folded := strings.CutSuffix(m.Order.Name, plan.FoldedSuffix)
	switch {
	case r.Whole && m.Turn != nil:
		return "is halved"
	case foldWanted && !folded, r.Whole && folded && !foldWanted:
		return "goes along " + m.Order.Name
	case wanted == "" || wanted == "auto" || wanted == stored || strings.HasPrefix(stored, wanted+":"):
		return ""
	}
	// The same order may go by another name.
	sweeps, _ := q.shortlist(ctx, &r.Options, 0)
	if slices.ContainsFunc(sweeps, func(s plan.Sweep) bool { return strings.TrimSuffix(s.Whole.Name, plan.FoldedSuffix) == stored }) {
		return ""
	}
	return "goes along " + m.Order.Name
}
