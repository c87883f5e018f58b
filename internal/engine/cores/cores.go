// Package cores tolerates wrong entries with an engine that cannot, by the implicit hitting
// set method. An unsatisfiable core, or core for short, is a set of entries that have no model
// together, so one of them must be dropped. The search branches on which one. When no known
// core is left intact, it asks the engine about the remaining entries, and gets a model or
// a new core. Cores that share no entry each need a drop of their own, which bounds the search.
package cores

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/sample"
)

const (
	coreWork  = 100  // to see whether a core is intact
	groupWork = 1000 // to put a group into a tree
)

// An Oracle reports whether a sample that does not contradict itself has a model.
type Oracle func(ctx context.Context, t *sample.Tree) (bool, error)

// A Dropper finds entries to drop so that the oracle accepts the rest.
type Dropper struct {
	sample  *sample.Sample
	oracle  Oracle
	Groups  [][]int // an entry with its repeats, which are dropped together; shortest words first
	groupOf []int   // by entry
	Cores   [][]int // of groups

	dropped, kept []bool // by group, on the current branch
	occurrences   []int  // by group: the cores that it is in
	packed        []bool // by group: it is in one of the disjoint cores that give the bound
}

// New prepares to search. With a nil oracle any sample without a contradiction is accepted.
func New(s *sample.Sample, oracle Oracle) *Dropper {
	d := &Dropper{sample: s, oracle: oracle, Groups: s.Groups(), groupOf: make([]int, s.Len())}
	slices.SortStableFunc(d.Groups, func(g, h []int) int { return cmp.Compare(s.Length(g[0]), s.Length(h[0])) })
	for g, group := range d.Groups {
		for _, i := range group {
			d.groupOf[i] = g
		}
	}
	n := len(d.Groups)
	d.dropped, d.kept, d.packed = make([]bool, n), make([]bool, n), make([]bool, n)
	d.occurrences = make([]int, n)
	return d
}

// Drop returns the sample without at most budget entries, if the oracle accepts
// any such, and otherwise nil. Cores are remembered from call to call.
func (d *Dropper) Drop(ctx context.Context, budget int) (*sample.Sample, error) {
	clear(d.dropped)
	clear(d.kept)
	if ok, err := d.branch(ctx, budget); !ok {
		return nil, err
	}
	return d.sample.Filter(func(i int) bool { return !d.dropped[d.groupOf[i]] }), nil
}

// Floor returns a number of entries that must be dropped. It stops looking once that exceeds limit.
func (d *Dropper) Floor(ctx context.Context, limit int) (int, error) {
	clear(d.dropped)
	clear(d.kept)
	_, err := d.findCores(ctx, limit)
	_, need := d.survey()
	return need, err
}

func (d *Dropper) branch(ctx context.Context, budget int) (bool, error) {
	if err := pace.Spend(ctx, pace.Work(len(d.Groups)+coreWork*len(d.Cores))); err != nil {
		return false, err
	}
	choices, need := d.survey()
	if need == 0 {
		if found, err := d.findCores(ctx, budget); !found {
			return err == nil, err
		}
		choices, need = d.survey()
	}
	if need > budget {
		return false, nil
	}
	// Once a group has been tried, the later branches keep it: no set is visited twice.
	slices.SortStableFunc(choices, func(g, h int) int { return cmp.Compare(d.occurrences[h], d.occurrences[g]) })
	for _, g := range choices {
		if cost := len(d.Groups[g]); cost <= budget {
			d.dropped[g] = true
			if ok, err := d.branch(ctx, budget-cost); ok || err != nil {
				return ok, err
			}
		}
		d.dropped[g], d.kept[g] = false, true
	}
	for _, g := range choices {
		d.kept[g] = false
	}
	return false, nil
}

// survey looks at the cores from which nothing is dropped yet. It returns the groups that may still be
// dropped from the core that has fewest. It also returns a lower bound on the entries that must still
// be dropped: each of several cores that share no such group costs at least its smallest group.
func (d *Dropper) survey() (choices []int, need int) {
	clear(d.packed)
	var free []int
	for _, core := range d.Cores {
		if slices.ContainsFunc(core, func(g int) bool { return d.dropped[g] }) {
			continue
		}
		free = slices.DeleteFunc(append(free[:0], core...), func(g int) bool { return d.kept[g] })
		if need == 0 || len(free) < len(choices) {
			choices = append(choices[:0], free...)
		}
		if !slices.ContainsFunc(free, func(g int) bool { return d.packed[g] }) {
			cheapest := d.sample.Len() + 1
			for _, g := range free {
				d.packed[g] = true
				cheapest = min(cheapest, len(d.Groups[g]))
			}
			need += cheapest
		}
	}
	return choices, need
}

// findCores adds disjoint cores from what is not dropped, until they exceed the
// budget or the rest is accepted. It reports whether there was any.
func (d *Dropper) findCores(ctx context.Context, budget int) (found bool, err error) {
	var rest []int
	for g, dropped := range d.dropped {
		if !dropped {
			rest = append(rest, g)
		}
	}
	for n := range budget + 1 {
		core, err := d.refute(ctx, rest)
		if core != nil && n < budget { // the last one only has to exist
			core, err = d.shrink(ctx, core)
		}
		if core == nil {
			return found && err == nil, err
		}
		for _, g := range core {
			d.occurrences[g]++
		}
		found = true
		d.Cores = append(d.Cores, core)
		rest = slices.DeleteFunc(rest, func(g int) bool { return slices.Contains(core, g) })
	}
	return true, nil
}

// refute returns nil if the groups are accepted, and else some of them that are not.
func (d *Dropper) refute(ctx context.Context, groups []int) ([]int, error) {
	if err := pace.Spend(ctx, pace.Work(groupWork*len(groups))); err != nil {
		return nil, err
	}
	entries := make([]int, len(groups))
	for i, g := range groups {
		entries[i] = d.Groups[g][0]
	}
	slices.Sort(entries)
	tree, err := d.sample.Filter(func(i int) bool {
		_, ok := slices.BinarySearch(entries, i)
		return ok
	}).Tree()
	if chain, ok := errors.AsType[*sample.Contradiction](err); ok {
		var core []int
		for _, i := range chain.Entries {
			core = append(core, d.groupOf[entries[i]])
		}
		slices.Sort(core)
		return core, nil
	}
	if d.oracle == nil {
		return nil, nil
	}
	if accepted, err := d.oracle(ctx, tree); accepted || err != nil {
		return nil, err
	}
	return slices.Clone(groups), nil
}

// coarseness stops shrink at runs of this fraction of a core. If it were larger, cores would become
// nearly minimal, and on those the oracle is slowest. If it were smaller, there would be more to branch on.
const coarseness = 16

// shrink makes a core smaller. It tries to leave out runs of groups, each time half as long, and starts with the longest words.
func (d *Dropper) shrink(ctx context.Context, core []int) ([]int, error) {
	for run := len(core) / 2; run > len(core)/coarseness && d.oracle != nil; run /= 2 {
		for end := len(core); end > 0; end = min(end-run, len(core)) {
			smaller, err := d.refute(ctx, slices.Concat(core[:max(end-run, 0)], core[end:]))
			if err != nil {
				return nil, err
			}
			if len(smaller) > 0 {
				core = smaller
			}
		}
	}
	return core, nil
}
