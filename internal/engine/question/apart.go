package question

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// separate returns a poll on a word that would show a state of the hypothesis to differ from one of
// the basis, or nil if it finds none. The answers make the basis grow, as in the algorithm L#.
//
// It is only for samples with long words. With those, the other answers soon imply these ones, which can then
// no longer be asked for. But they imply them only by a long search, which every later call would have to repeat.
func (d *builder) separate(b *basis, p *poll) *poll {
	isLong := func(w pdfa.Word) bool { return len(w) >= 2*d.drawLimit() }
	if !d.lacksStates(b) || !slices.ContainsFunc(d.tree.Sample.Words, isLong) {
		return nil
	}
	end := d.work + guessDives*d.diveWork()
	for t := range d.transitions(0) {
		if !d.pending(t) || slices.Contains(d.image[:d.size], d.expected(t)) {
			continue
		}
		for _, q := range d.fitting(t, maxTargets) {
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
