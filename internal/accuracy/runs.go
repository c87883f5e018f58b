package accuracy

import (
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Run is an index into the Words of Runs.
type Run int32

// Runs says which runs the rows of a sample are about. Answers about one run are not
// independent, so the run is the unit that is held out, resampled and counted.
// A run is known by its id, and if it has none, by its word.
type Runs struct {
	Words []sample.WordID // by run
	Of    [][2]Run        // by row; a label, score or class has its run on both sides
}

// RunsOf numbers the runs of s in the order in which they first occur.
func RunsOf(s *sample.Sample) Runs {
	type identity struct {
		id   string
		word sample.WordID
	}
	runs, numbers := Runs{Of: make([][2]Run, constraint.Rows(s))}, map[identity]Run{}
	number := func(id string, word sample.WordID) Run {
		run, known := numbers[identity{id, word}]
		if !known {
			run = Run(len(runs.Words))
			numbers[identity{id, word}] = run
			runs.Words = append(runs.Words, word)
		}
		return run
	}
	for row := range runs.Of {
		var ids [2]string
		if s.IDs != nil {
			ids = s.IDs[row]
		}
		if !constraint.Paired(s) {
			ids[1] = ids[0]
		}
		c := constraint.At(s, row)
		runs.Of[row] = [2]Run{number(ids[0], c.Left), number(ids[1], c.Right)}
	}
	return runs
}
