package question

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// hasLongWords reports whether some word is so long that it passes states of any drawn PDFA several times.
func (d *builder) hasLongWords() bool {
	return slices.ContainsFunc(d.tree.Sample.Words, func(w pdfa.Word) bool { return len(w) >= 2*d.drawLimit() })
}

// leadsToMissingState reports whether words wait at a transition, and the hypothesis leads them to a state that the draft lacks.
func (d *builder) leadsToMissingState(t pdfa.Transition) bool {
	return d.pending(t) && !slices.Contains(d.image[:d.size], d.expected(t))
}

// isSettledByOneAnswer reports whether an open transition has never been asked about, and
// leads in the hypothesis to a state that has a rank to itself. The loops of a finished task are of this kind.
func (d *builder) isSettledByOneAnswer(b *basis, t pdfa.Transition) bool {
	rank, q := d.hypothesis.Rank, d.expected(t)
	alone := slices.Index(rank, rank[q]) == int(q) && !slices.Contains(rank[q+1:], rank[q])
	return alone && d.open(t) && !d.inSample(b.word(t))
}

// promoteBySearch adds the states of the hypothesis that long words force, as far as a short search shows that.
// Otherwise their transitions would never be asked about directly. It reports false as propagate does.
func (d *builder) promoteBySearch() bool {
	if d.size >= d.hypothesis.States() || !d.hasLongWords() {
		return true
	}
	end := d.work + guessDives*d.diveWork()
	for t := range d.transitions(0) {
		mayLeadTo := func(q pdfa.State) bool {
			defer d.undo(d.mark())
			found, gaveUp := d.attempt(min(guessDives/2*d.diveWork(), end-d.work), func() bool { return d.connect(t, q) && d.solve() })
			return found || gaveUp
		}
		if d.work < end && d.leadsToMissingState(t) && !slices.ContainsFunc(d.fitting(t, d.size), mayLeadTo) {
			d.connect(t, d.newState())
		}
	}
	return d.propagate()
}

// separate returns a poll on a word that would rule out a wrong target of a transition, or nil if it finds none. It
// asks about the transitions that would add a state to the basis, as in the algorithm L#, and those that one answer settles.
//
// It is only for samples with long words. With those, the other answers soon imply these ones, which can then
// no longer be asked for. But they imply them only by a long search, which every later call would have to repeat.
func (d *builder) separate(b *basis, p *poll) *poll {
	if !d.hasLongWords() {
		return nil
	}
	end := d.work + guessDives*d.diveWork()
	for t := range d.transitions(0) {
		if !d.leadsToMissingState(t) && !d.isSettledByOneAnswer(b, t) {
			continue
		}
		for _, q := range d.fitting(t, maxTargets) {
			if d.image[q] == d.expected(t) {
				continue
			}
			if d.work >= end || d.stopped() {
				return nil
			}
			if split := d.separateFrom(b, p, t, q); split != nil {
				return split
			}
		}
	}
	return nil
}

// separateFrom returns a poll on a word that is missing to show that a transition does not lead to q, or nil.
func (d *builder) separateFrom(b *basis, p *poll, t pdfa.Transition, q pdfa.State) *poll {
	suffix, _ := d.hypothesis.Separator(d.expected(t), d.image[q])
	words := slices.DeleteFunc([]pdfa.Word{slices.Concat(b.word(t), suffix), slices.Concat(b.access[q], suffix)}, d.inSample)
	if len(words) == 0 {
		return nil
	}
	if split := p.among(b.references, words); split != nil {
		return split
	}
	defer d.undo(d.mark())
	if found, _ := d.attempt(divesPerSize*d.diveWork(), func() bool { return d.connect(t, q) && d.solve() }); !found {
		return nil
	}
	return p.with(d.model()).among(b.references, words)
}
