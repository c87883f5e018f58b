// Package simplify shortens the guards of a model by changing transitions that do
// not decide the rank of any word.
//
// A search leaves such a transition wherever it happened to be. If the only runs
// with "coffee and plant at once" meet the plant again later, that step may lead
// anywhere, and an arbitrary target turns the guard "plant" into "plant & !coffee".
//
// The method is counterexample-guided. It finds guards for the transitions that
// are pinned, which at first are none. Each word that then gets another rank
// pins one of the transitions that were changed on its way: the one that most
// steps take, since that is the least likely to be an accident. Once no word
// changes its rank, the pins are taken out again one by one, where that shortens the guards.
package simplify

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

const (
	// A task needs a few rounds for each of its goals, and then one for each pin. A model
	// that needs more has no short guards to find, so further rounds would only cost time.
	maxRounds = 300

	// maxWork bounds the steps and transitions that all rounds visit. This runs even after a
	// time limit has passed, so it should take well under a second. With less, large logs are left as they are.
	maxWork = 1 << 25

	// maxPinned bounds the time for one round's guards. Guards that need more cannot be read anyway.
	maxPinned = 300
)

// Guards returns a model with shorter guards than m, in which every word of s has
// the same rank. If it finds none, it returns m. The sample must have sets,
// and the model must have guards and the sample's alphabet.
func Guards(s *sample.Sample, m *pdfa.PDFA) *pdfa.PDFA {
	work := m.States()*len(m.Alphabet) + 1
	for _, w := range s.Words {
		work += len(w)
	}
	p := &pins{sample: s, model: m, rounds: min(maxRounds, maxWork/work)}
	if p.rounds == 0 {
		return m
	}
	p.countUses()
	best := p.pinEnough()
	if best == nil {
		return m
	}
	best = p.unpinSpare(best)
	if literals(best.Guards) >= literals(m.Guards) || slices.Contains(best.Guards.FormatPaths(m.Initial, 0), "") {
		return m // it is no shorter, or one of its states cannot be reached
	}
	return best
}

// pins are the transitions of a model that must stay as they are.
type pins struct {
	sample *sample.Sample
	model  *pdfa.PDFA
	uses   [][]int32 // by state and symbol: the steps that take the transition
	pinned [][]bool
	list   []pdfa.Transition // those that words have pinned
	rounds int               // that are left
}

func (p *pins) countUses() {
	m := p.model
	for q := range m.States() {
		p.uses = append(p.uses, make([]int32, len(m.Alphabet)))
		p.pinned = append(p.pinned, make([]bool, len(m.Alphabet)))
		for _, a := range p.sample.Idle {
			p.pinned[q][a] = true
		}
	}
	for _, w := range p.sample.Words {
		q := m.Initial
		for _, a := range w {
			p.uses[q][a]++
			q = m.Next[q][a]
		}
	}
}

// round returns the model with guards for the pinned transitions, and a transition for
// each word whose rank that changes: the most used of those that were changed on its way.
func (p *pins) round() (candidate *pdfa.PDFA, missed []pdfa.Transition) {
	p.rounds--
	m := p.model
	candidate = m.WithGuards(p.sample.Sets, p.pinned)
	for _, w := range p.sample.Words {
		var busiest pdfa.Transition
		q, uses := m.Initial, int32(0)
		for _, a := range w {
			if candidate.Next[q][a] != m.Next[q][a] && p.uses[q][a] > uses {
				busiest, uses = pdfa.Transition{From: q, On: a}, p.uses[q][a]
			}
			q = m.Next[q][a]
		}
		if uses > 0 && candidate.RankOf(w) != m.Rank[q] {
			missed = append(missed, busiest)
		}
	}
	return candidate, missed
}

// pinEnough returns the first candidate that keeps the rank of every word, or nil if a limit comes first.
func (p *pins) pinEnough() *pdfa.PDFA {
	for p.rounds > 0 && len(p.list) <= maxPinned {
		candidate, missed := p.round()
		if missed == nil {
			return candidate
		}
		for _, t := range missed {
			if !p.pinned[t.From][t.On] {
				p.pinned[t.From][t.On] = true
				p.list = append(p.list, t)
			}
		}
	}
	return nil
}

// unpinSpare takes out each pin without which the guards are as short and as right, the least used first.
func (p *pins) unpinSpare(best *pdfa.PDFA) *pdfa.PDFA {
	slices.SortStableFunc(p.list, func(s, t pdfa.Transition) int { return cmp.Compare(p.uses[s.From][s.On], p.uses[t.From][t.On]) })
	for _, t := range p.list[:min(len(p.list), p.rounds)] {
		p.pinned[t.From][t.On] = false
		if candidate, missed := p.round(); missed == nil && literals(candidate.Guards) <= literals(best.Guards) {
			best = candidate
		} else {
			p.pinned[t.From][t.On] = true
		}
	}
	return best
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
