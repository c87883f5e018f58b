package portfolio

import (
	"fmt"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/sample"
)

// leastMemory is what any run may take for the sample itself. A lower limit binds only the engines.
const leastMemory = 32 << 20

// CheckMemory returns an error if the prefix trees that a run cannot do without
// are over the limit. With errors, each engine builds its own.
func CheckMemory(s *sample.Sample, limit int64, tolerant bool) error {
	trees := map[bool]int64{false: 2, true: 8}[tolerant]
	if limit = max(limit, leastMemory); trees*8*int64(sampleWork(s)) <= limit { // even if no two words share a prefix
		return nil
	}
	if _, bytes := s.TreeSize(); trees*bytes > limit {
		return fmt.Errorf("%w: the sample's prefixes need about %d MiB", pace.ErrMemory, trees*bytes>>20)
	}
	return nil
}

// The engines run side by side, so they share the limit on memory. The shares
// add up to a little more than all, since they hardly ever peak together.

// exactMemory is for one of the exact engines, on the whole sample or on a part.
func (p *Problem) exactMemory(onPart bool) int64 {
	share := p.MaxMemory / 4 * 3
	if p.Search && p.SAT {
		share /= 2
	}
	if onPart {
		share /= 2
	}
	return max(share, 1)
}

// hopefulMemory is for one of the engines that only look for models.
func (p *Problem) hopefulMemory() int64 { return max(p.MaxMemory/10, 1) }

// learnerMemory is never so little that a small sample would be left without a model.
func (p *Problem) learnerMemory() int64 { return max(p.MaxMemory/3, 8<<20) }

// hasRoomFor reports whether a model of so many states could be built, verified and kept.
func (p *Problem) hasRoomFor(states int) bool {
	const transitionBytes = 8
	return int64(states)*int64(len(p.Sample.Alphabet))*transitionBytes <= p.learnerMemory()
}

func (p *Problem) encoding(onPart bool) encode.Options {
	return encode.Options{Breadth: p.BreadthFirst, MaxMemory: p.exactMemory(onPart)}
}
