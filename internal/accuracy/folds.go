package accuracy

import (
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/sample"
)

// This file divides a sample for cross-validation by runs. A model that has seen some
// answers about a run can predict the others without having learnt the task. So each fold
// holds out some runs. It tests the answers that are about those runs alone, and trains on
// the answers that are about none of them. An answer with one run on each side serves neither.
//
// To lose few answers in that way, runs that were compared are dealt together. The deal
// depends only on which runs were compared, and never on the answers.

// A Fold lists rows of a sample, ascending. All other rows are its training set.
type Fold struct {
	Test    []int
	LeftOut []int // they compare a run that is held out with one that is not
}

// Trains reports whether a row is in the training set.
func (f Fold) Trains(row int) bool {
	_, leftOut := slices.BinarySearch(f.LeftOut, row)
	return !leftOut && !f.Tests(row)
}

// Tests reports whether a row is in the test set.
func (f Fold) Tests(row int) bool {
	_, found := slices.BinarySearch(f.Test, row)
	return found
}

// Folds deals the runs of s into n folds. It returns only those that have something
// to test and something to train on, so with very few runs there are fewer, or none.
func Folds(s *sample.Sample, n int, seed uint64) []Fold {
	const never = -1 // the fold of a reference run
	runs := RunsOf(s)
	foldOf := slices.Repeat([]int{never}, len(runs.Words))
	sizes := make([]int, n)
	for _, group := range runs.groups(n, rand.New(rand.NewPCG(seed, 2))) {
		smallest := slices.Index(sizes, slices.Min(sizes))
		sizes[smallest] += len(group)
		for _, run := range group {
			foldOf[run] = smallest
		}
	}
	folds := make([]Fold, n)
	for row, pair := range runs.Of {
		low, high := min(foldOf[pair[0]], foldOf[pair[1]]), max(foldOf[pair[0]], foldOf[pair[1]])
		switch {
		case high == never:
		case low == never || low == high:
			folds[high].Test = append(folds[high].Test, row)
		default:
			folds[low].LeftOut = append(folds[low].LeftOut, row)
			folds[high].LeftOut = append(folds[high].LeftOut, row)
		}
	}
	return slices.DeleteFunc(folds, func(f Fold) bool { return len(f.Test) == 0 || len(f.Test)+len(f.LeftOut) == len(runs.Of) })
}

// groups divides the runs other than the references into groups that are to share a fold, in random order.
// A connected component of the comparisons is a group if it fits into one of n folds. Larger
// ones are cut into a maximal matching, and the single runs that are left.
func (r Runs) groups(n int, rng *rand.Rand) (groups [][]Run) {
	dealt := r.references()
	for _, component := range r.components(dealt) {
		if len(component) <= len(r.Words)/n {
			groups = append(groups, component)
			for _, run := range component {
				dealt[run] = true
			}
		}
	}
	for _, row := range rng.Perm(len(r.Of)) {
		if left, right := r.Of[row][0], r.Of[row][1]; left != right && !dealt[left] && !dealt[right] {
			groups = append(groups, []Run{left, right})
			dealt[left], dealt[right] = true, true
		}
	}
	for run := range dealt {
		if !dealt[run] {
			groups = append(groups, []Run{Run(run)})
		}
	}
	rng.Shuffle(len(groups), func(i, j int) { groups[i], groups[j] = groups[j], groups[i] })
	return groups
}

// references marks the runs that a study compares all others with. They will not be new in later
// answers either, and to hold one out would leave little to train on, so they stay in every training set.
func (r Runs) references() []bool {
	// A reference has so many times the partners of the median run, and at least this share of all runs.
	// With lower limits a run that is merely common would count, and the accuracy would be too high.
	const timesMedian, leastShare = 10, 0.25
	partners, met := make([]int, len(r.Words)), map[[2]Run]bool{}
	for _, pair := range r.Of {
		pair = [2]Run{min(pair[0], pair[1]), max(pair[0], pair[1])}
		if pair[0] != pair[1] && !met[pair] {
			met[pair] = true
			partners[pair[0]]++
			partners[pair[1]]++
		}
	}
	sorted, marks := slices.Sorted(slices.Values(partners)), make([]bool, len(partners))
	for run, count := range partners {
		marks[run] = count >= timesMedian*sorted[len(sorted)/2] && float64(count) >= leastShare*float64(len(partners))
	}
	return marks
}

// components returns the connected components of the comparisons among the runs that are not excluded.
func (r Runs) components(excluded []bool) (components [][]Run) {
	partners := make([][]Run, len(r.Words))
	for _, pair := range r.Of {
		partners[pair[0]] = append(partners[pair[0]], pair[1])
		partners[pair[1]] = append(partners[pair[1]], pair[0])
	}
	seen := slices.Clone(excluded)
	for first := range seen {
		if seen[first] {
			continue
		}
		component := []Run{Run(first)}
		seen[first] = true
		for i := 0; i < len(component); i++ {
			for _, run := range partners[component[i]] {
				if !seen[run] {
					seen[run] = true
					component = append(component, run)
				}
			}
		}
		components = append(components, component)
	}
	return components
}
