// Package simplify shortens the guards of a model by changing transitions that do
// not decide where any word ends.
//
// A search leaves such a transition wherever it happened to be. If the only runs
// with "coffee and plant at once" meet the plant again later, that step may lead
// anywhere, and an arbitrary target turns the guard "plant" into "plant & !coffee".
//
// The method is counterexample-guided. It finds guards for the transitions that
// are pinned, which at first are none. Each word that then ends in another state
// pins one of the transitions that were changed on its way: the one that most
// steps take, since that is the least likely to be an accident.
package simplify

import (
	"math/bits"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

const (
	// A task settles in a few rounds for each of its goals. A model that needs
	// more has no short guards to find, so further rounds would only cost time.
	maxRounds = 30

	// maxWork bounds the steps and transitions that all rounds visit. This runs even after a
	// time limit has passed, so it should take well under a second. With less, large logs are left as they are.
	maxWork = 1 << 25

	// maxPinned bounds the time for one round's guards. Guards that need more cannot be read anyway.
	maxPinned = 2000
)

// Guards returns a model with shorter guards than m, in which every word of s ends
// in the same state. If it finds none, it returns m. The sample must have sets,
// and the model must have guards and the sample's alphabet.
func Guards(s *sample.Sample, m *pdfa.PDFA) *pdfa.PDFA {
	work := m.States()*len(m.Alphabet) + 1
	for _, w := range s.Words {
		work += len(w)
	}
	rounds := min(maxRounds, maxWork/work)
	if rounds == 0 {
		return m
	}
	p := newPins(s, m)
	for ; rounds > 0 && p.count <= maxPinned; rounds-- {
		candidate := m.WithGuards(s.Sets, p.pinned)
		if p.pinAgainst(candidate) {
			continue
		}
		unreached := slices.Contains(candidate.Guards.FormatPaths(m.Initial, 0), "")
		if literals(candidate.Guards) < literals(m.Guards) && !unreached {
			return candidate
		}
		break
	}
	return m
}

// pins are the transitions of a model that must stay as they are.
type pins struct {
	words  []pdfa.Word
	model  *pdfa.PDFA
	uses   [][]int32 // by state and symbol: the steps that take the transition
	pinned [][]bool
	count  int
}

func newPins(s *sample.Sample, m *pdfa.PDFA) *pins {
	p := &pins{words: s.Words, model: m}
	for q := range m.States() {
		p.uses = append(p.uses, make([]int32, len(m.Alphabet)))
		p.pinned = append(p.pinned, make([]bool, len(m.Alphabet)))
		for _, a := range s.Idle {
			p.pinned[q][a] = true
		}
	}
	for _, w := range s.Words {
		q := m.Initial
		for _, a := range w {
			p.uses[q][a]++
			q = m.Next[q][a]
		}
	}
	return p
}

// pinAgainst pins a transition for each word that ends elsewhere in the candidate, and reports whether there was one.
func (p *pins) pinAgainst(candidate *pdfa.PDFA) (refuted bool) {
	for _, w := range p.words {
		var busiest pdfa.Transition
		q, uses := p.model.Initial, int32(0)
		for _, a := range w {
			if candidate.Next[q][a] != p.model.Next[q][a] && p.uses[q][a] > uses {
				busiest, uses = pdfa.Transition{From: q, On: a}, p.uses[q][a]
			}
			q = p.model.Next[q][a]
		}
		if uses == 0 || candidate.Run(w) == q {
			continue
		}
		refuted = true
		if !p.pinned[busiest.From][busiest.On] {
			p.pinned[busiest.From][busiest.On] = true
			p.count++
		}
	}
	return refuted
}

func literals(g *pdfa.Guards) (count int) {
	for _, edges := range g.Edges {
		for _, e := range edges {
			for _, t := range e.When {
				count += bits.OnesCount64(uint64(t.True | t.False))
			}
		}
	}
	return count
}
