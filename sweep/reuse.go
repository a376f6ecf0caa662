package sweep

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/method"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

// This file decides which directories a command may carry on in.

// identity is the same for jobs that one directory serves. Counts do not depend on the
// order of a box's axes, but the labels of configurations do.
func identity(job result.Job, goal problem.Goal) (string, error) {
	identity, err := instance.Identity(job, true)
	if goal.Kind == problem.KeptSteps {
		identity += fmt.Sprint(job.Graph.Shape, job.Graph.Periodic)
	}
	return identity, err
}

var notInName = regexp.MustCompile(`[^a-zA-Z0-9]+`)

// ownFolder names the folder of a run that was given none. The same command finds it again by the digest that ends the name,
// however the job is worded. Commands that differ in their sweep, or in what they draw, get folders of their own.
func ownFolder(job result.Job, identity string, o *Options) string {
	distinctions := []string{identity, rundir.GoalName(o.goal())}
	if o.Order != "" || o.Whole {
		distinctions = append(distinctions, o.selection.Name, o.Order, fmt.Sprint(o.Whole))
	}
	digest := seal.Digest(distinctions)[:8]
	for _, name := range earlierFolders() {
		if _, err := o.fs.Stat(name); strings.HasSuffix(name, digest) && err == nil {
			return name
		}
	}
	return fmt.Sprintf("hamsweep-%.40s-%s", strings.Trim(notInName.ReplaceAllString(job.String(), "-"), "-"), digest)
}

// earlierFolders are listed once, since a command may have millions of jobs.
var earlierFolders = sync.OnceValue(func() []string {
	names, _ := filepath.Glob("hamsweep-*") // the pattern is sound
	return names
})

// checkReuse refuses a directory whose run is not the one that is asked for.
func checkReuse(ctx context.Context, dir *rundir.Dir, ask method.Request, asked string) error {
	m := dir.Manifest
	if theirs, err := identity(m.Job, ask.Goal); err != nil || theirs != asked || rundir.GoalName(m.Goal) != rundir.GoalName(ask.Goal) {
		return refusal.New("%s belongs to another job, %s: name another directory", dir.Path, m)
	}
	how := ""
	switch {
	case !m.Counts() || ask.Problem.Swept == nil:
	case m.Order == nil && ask.Sweeping == search.Always && ask.Problem.MayBeSwept(), m.Search == nil && ask.Sweeping == search.Never:
		name, _ := m.OrderName()
		how = "goes along " + name
	case m.Order == nil:
	case ask.Whole && m.Turn != nil:
		how = "is halved"
	case ask.Whole && m.Order.Mirror != nil && !ask.Order.Folded, !ask.Takes(ctx, m.Order):
		how = "goes along " + m.Order.Name
	}
	if how == "" || ctx.Err() != nil {
		return ctx.Err()
	}
	return refusal.New("the sweep in %s %s: name another directory for the one you ask for, or use hamsweep resume", dir.Path, how)
}
