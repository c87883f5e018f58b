package verify

import (
	"fmt"
	"slices"
)

// A slot is a cell of a transition table.
type slot struct{ state, symbol int32 }

// A transition fills a slot.
type transition struct {
	slot
	target int32
}

// A step splits a table into cases, by the target of one open slot.
type step struct {
	line   int64
	depth  int        // the number of transitions in its table
	within transition // the last of them, which is a case of the step above
	open   slot
	cases  int32   // they are the targets below this number
	listed []int32 // the cases that have proofs of their own, ascending
}

// A split is a step whose proof is not yet complete, with the cases that are still to come.
type split struct {
	step
	states  int32   // in its table
	pending []int32 // the listed cases whose proofs have not begun
}

// A proof is a certificate being read. It checks that the steps form a complete
// case split, and knows nothing of the sample's words.
type proof struct {
	*certificateFile
	steps  int64
	path   []split       // from the first step down to the last that has a case pending
	filled map[slot]bool // the slots of path
	held   int           // the number of steps and listed cases in path
}

const (
	// Each batch of steps first replays the path that leads to it. Smaller batches
	// would spend their time on that, and larger ones would leave cores idle at the end.
	batchSize = 1024

	// maxHeld bounds the memory for the path. It is a limit of the format: see docs/certificates.md.
	maxHeld = 1 << 21
)

// readBatch reads some steps. Before them it puts the steps that lead there, with
// no cases to test, so that the batch can be checked by itself.
func (p *proof) readBatch() (batch []step, more bool, err error) {
	batch = make([]step, 0, len(p.path)+batchSize)
	for _, s := range p.path {
		batch = append(batch, step{depth: s.depth, within: s.within})
	}
	for len(batch) < cap(batch) {
		numbers, err := p.readLine()
		complete := len(p.path) == 0 && (p.steps > 0 || p.maxStates == 0)
		switch {
		case err != nil, numbers == nil && complete:
			return batch, false, err
		case numbers == nil:
			return batch, false, &Flaw{p.line + 1, "the certificate ends before its proof does"}
		case complete:
			return batch, false, &Flaw{p.line, "a step follows the end of the proof"}
		}
		s, err := p.nextSplit(numbers[0], numbers[1], numbers[2:])
		if err != nil {
			return batch, false, err
		}
		batch = append(batch, s.step)
		p.push(s)
		if p.held > maxHeld {
			return batch, false, fmt.Errorf("line %d: the proof is nested too deeply: over %d steps and cases are open", p.line, maxHeld)
		}
	}
	return batch, true, nil
}

// nextSplit takes a line as the first step of the proof of the next pending case.
func (p *proof) nextSplit(state, symbol int32, targets []int32) (split, error) {
	s := split{step: step{line: p.line, depth: len(p.path)}, states: 1, pending: slices.Clone(targets)}
	if s.depth > 0 {
		above := &p.path[s.depth-1]
		s.within, above.pending = transition{above.open, above.pending[0]}, above.pending[1:]
		s.states = max(above.states, s.within.target+1)
	}
	s.cases = min(s.states+1, p.maxStates)
	s.listed = s.pending
	if !slices.IsSorted(s.listed) {
		s.listed = slices.Sorted(slices.Values(targets))
	}
	if state >= s.states {
		return s, p.flaw("there is no state %d yet", state)
	}
	if int(symbol) >= len(p.symbols) {
		return s, p.flaw("the alphabet has no symbol %d", symbol)
	}
	s.open = slot{state, p.symbols[symbol]}
	if p.filled[s.open] {
		return s, p.flaw("the transition from state %d on %q is not open", state, p.names[s.open.symbol])
	}
	for i, target := range s.listed {
		if target >= s.cases {
			return s, p.flaw("%d is not a case: the targets here are 0 to %d", target, s.cases-1)
		}
		if i > 0 && target == s.listed[i-1] {
			return s, p.flaw("case %d is listed twice", target)
		}
	}
	return s, nil
}

// push adds a step to the path, and takes off those whose proofs are then complete.
func (p *proof) push(s split) {
	p.steps++
	p.path = append(p.path, s)
	p.filled[s.open] = true
	p.held += 1 + len(s.listed)
	for len(p.path) > 0 && len(p.path[len(p.path)-1].pending) == 0 {
		done := p.path[len(p.path)-1]
		p.path, p.held = p.path[:len(p.path)-1], p.held-1-len(done.listed)
		delete(p.filled, done.open)
	}
}

func (p *proof) flaw(format string, args ...any) error {
	return &Flaw{p.line, fmt.Sprintf(format, args...)}
}
