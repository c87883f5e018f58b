package sample

import (
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Run is a recorded word with the id that its log gives it. Two runs may have the same word.
type Run struct {
	ID   string
	Word pdfa.Word
}

// mapRuns returns the runs with each symbol replaced by its image, and without those whose image is negative.
func mapRuns(runs []Run, images []pdfa.Symbol) []Run {
	mapped := slices.Clone(runs)
	for i, run := range runs {
		word := make(pdfa.Word, 0, len(run.Word))
		for _, a := range run.Word {
			if images[a] >= 0 {
				word = append(word, images[a])
			}
		}
		mapped[i].Word = word
	}
	return mapped
}

func (s *Sample) checkRuns() error {
	if s.IDs != nil && len(s.IDs) != s.Len() {
		return fmt.Errorf("the sample has %d pairs of ids for %d entries", len(s.IDs), s.Len())
	}
	seen := make(map[string]bool, len(s.Runs))
	for _, run := range s.Runs {
		if run.ID == "" || seen[run.ID] {
			return fmt.Errorf("the id %q of a run is empty or not the only one", run.ID)
		}
		seen[run.ID] = true
		if slices.ContainsFunc(run.Word, func(a pdfa.Symbol) bool { return uint(a) >= uint(len(s.Alphabet)) }) {
			return fmt.Errorf("the run %q has a symbol that is not in the alphabet", run.ID)
		}
	}
	return nil
}
