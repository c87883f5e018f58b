package portfolio

import "github.com/mcpdfa/mcpdfa/encode"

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

func (p *Problem) encoding(onPart bool) encode.Options {
	return encode.Options{Breadth: p.BreadthFirst, MaxMemory: p.exactMemory(onPart)}
}
