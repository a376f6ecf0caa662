package forecast

// LeastLinger is the linger of the largest steps.
const LeastLinger = 0.125

// inSlabs is the part of a step that a frugal run reads at once, whatever its memory. No run is taken to read less.
const inSlabs = 0.05

// followDisk sets the linger of each step, and what the schedule stores.
func (m Machine) followDisk(all *Schedule, s Sweep, from int) {
	bytes := func(cut int) float64 { return s.At(cut).DiskBytes(m.WordBits) }
	peak := bytes(from)
	for _, step := range all.Steps {
		peak = max(peak, bytes(step.End))
	}
	// Only states that were spilled are given back as they are read. A snapshot of
	// states in memory stays until the next is committed.
	stored, spilled, sinceSnapshot, snapshotDisk := bytes(from), from > 0, 0.0, 0.0
	for i := range all.Steps {
		step := &all.Steps[i]
		made, larger := bytes(step.End), bytes(step.End)
		if i+1 < len(all.Steps) {
			larger = max(made, bytes(all.Steps[i+1].End))
		}
		step.Linger = min(1, LeastLinger+(peak/larger-1)*0.75)
		all.Written += step.Written
		spills := m.spills(s.At(step.End))
		sinceSnapshot += step.Wall(m.Threads)
		held := stored
		switch {
		case spills && spilled:
			held = max(stored, made) + stored*min(1, LeastLinger+max(inSlabs, m.SlabBytes/s.At(from).Room(m.WordBits)))
			// Nothing is given back before the first spill, which may be most of a step.
			held = max(held, stored+made*min(1, (m.SpillBytes+2*m.SlabBytes)/s.At(step.End).Room(m.WordBits)))
		case spills || sinceSnapshot >= m.SnapshotNanos:
			held += made
		}
		if step.Stretch != nil {
			held, spills = step.Need/s.margin(), true
		}
		if m.Tasks > 0 { // nothing is given back within a round
			held = max(held, stored+made/m.Rounds(LeastLinger, stored))
		}
		if !spills && sinceSnapshot >= m.SnapshotNanos {
			all.Written += made
		}
		if spills || sinceSnapshot >= m.SnapshotNanos {
			stored, sinceSnapshot = made, 0
		}
		all.Disk, snapshotDisk = max(all.Disk, held+step.scratch), max(snapshotDisk, bytes(from)+made)
		all.Spills, spilled, from = all.Spills || spills, spills, step.End
	}
	if !all.Spills { // a snapshot may come at any step
		all.Disk = max(all.Disk, snapshotDisk)
	}
	all.Disk *= s.margin()
}

// need returns the most that a frugal run keeps on the disk during a step. The states at either end may be a snapshot even if they
// fit the memory, but not in a slice.
func (m Machine) need(s Sweep, from int, step Step) float64 {
	read, made := s.At(from).DiskBytes(m.WordBits), s.At(step.End).DiskBytes(m.WordBits)
	atOnce := max(step.largest, inSlabs)
	if m.Tasks > 0 { // nothing is given back within a round
		atOnce = 1 / m.Rounds(LeastLinger, read)
	}
	counted := 0.0 // in what lies beside
	if m.stretch != nil {
		if from == m.stretch.Whole.From || !m.spills(s.At(from)) {
			read = 0
		}
		if m.piles(step.End) {
			counted = made
		} else if !step.spills {
			made = 0
		}
	}
	held := max(read, made) + read*min(1, LeastLinger+atOnce)
	return (m.beside - counted + held + step.scratch) * s.margin()
}

// followFrugally sets what a schedule stores if it is frugal.
func (m Machine) followFrugally(all *Schedule, s Sweep) {
	for _, step := range all.Steps {
		all.Frugal = max(all.Frugal, step.Need)
		all.Scratch = max(all.Scratch, step.scratch*s.margin())
	}
	if m.KeepsSteps || m.Tasks > 0 || all.Frugal > all.Disk {
		all.Frugal = all.Disk
	}
}

// pileUp is followDisk for steps that are kept. Going back through one may take as much scratch
// as making it did.
func (m Machine) pileUp(all *Schedule, s Sweep) {
	scratch := 0.0
	for i, step := range all.Steps {
		all.Steps[i].Linger, scratch = 1, max(scratch, step.scratch)
		all.Disk += s.At(step.End).DiskBytes(m.WordBits)
		all.Written += step.Written
	}
	all.Spills, all.Disk = all.Disk > m.SlabBytes, (all.Disk+scratch)*s.margin()
}
