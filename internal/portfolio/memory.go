package portfolio

import (
	"fmt"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/sample"
)

// leastMemory is what any run may take for the sample itself. A lower limit binds only the engines.
const leastMemory = 32 << 20

// CheckMemory returns an error if the prefix trees that a run cannot do without
// are over the limit. With errors, each engine builds its own.
func CheckMemory(s *sample.Sample, limit int64, tolerant bool) error {
	trees := int64(2) // how many prefix trees' worth a run takes beside what its engines draw
	if tolerant {
		trees = 8
	}
	limit = max(limit, leastMemory)
	if trees*8*int64(sampleWork(s)) <= limit { // even if no two words share a prefix
		return nil
	}
	if _, bytes := s.TreeSize(); trees*bytes > limit {
		return fmt.Errorf("%w: the sample's prefixes need about %d MiB", pace.ErrMemory, trees*bytes>>20)
	}
	return nil
}

// runtimeBytes is what the process takes before it has read anything.
const runtimeBytes = 10 << 20

// engineMemory is what the engines have between them. From the limit it takes a quarter for garbage,
// and what the process and the sample use already. The engines get a quarter of the limit in any case.
func (p *Problem) engineMemory() int64 {
	taken := runtimeBytes + 2*int64(sampleWork(p.Sample))
	return max(p.MaxMemory-p.MaxMemory/4-taken, p.MaxMemory/4, 1)
}

// openAccounts gives each engine a memory account within one for them all. The heuristics
// may hold half between them, so that they cannot crowd out the exact engines.
func (p *Problem) openAccounts(runners []*runner) {
	all := memory.New(p.engineMemory())
	heuristics := all.Open(max(all.Room()/2, 1))
	for _, e := range runners {
		if e.kind == exact {
			e.memory = all.Open(memory.NoLimit)
		} else {
			e.memory = heuristics.Open(memory.NoLimit)
		}
	}
}

// modelMemory is what the learner has once the engines are gone. It is never so
// little that a small sample would be left without a model.
func (p *Problem) modelMemory() int64 { return max(p.MaxMemory/3, leastMemory/4) }

// hasRoomFor reports whether a model of so many states could be built, verified and kept.
func (p *Problem) hasRoomFor(states int) bool {
	const transitionBytes = 8
	return int64(states)*int64(len(p.Sample.Alphabet))*transitionBytes <= p.modelMemory()
}
