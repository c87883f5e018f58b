package question

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

const (
	fewWords    = 100 // with no more short words than this, asking them all is quicker than shortening a probe
	maxLength   = 500 // of a probe, or of a word to shorten; nobody would read a longer one
	detourTries = 8   // random parts of a word; if the sample has them all, the word holds little that is new
)

// probe returns a poll on a long word that may reveal states which no short word shows, or nil.
//
// A task may wait for some steps in order, and ignore whatever comes between them. All symbols then seem to
// be loops, and there are exponentially many short words to try. But a word that goes n times through the
// alphabet has every sequence of n steps as a subsequence. Such a word is a probe. A hidden
// trap would spoil it, so the later probes each leave one symbol out.
func (d *builder) probe(b *basis, p *poll) *poll {
	if d.lacksStates(b) {
		return nil
	}
	for q, access := range b.access {
		w := d.nextProbe(access, d.loops(pdfa.State(q)), p)
		if w == nil {
			continue
		}
		if shortcut := d.shortcut(b, p); shortcut != nil {
			return shortcut
		}
		if split := d.pollOn(Pair{access, w}, p); split != nil {
			return split
		}
	}
	return nil
}

// nextProbe returns the first probe after a prefix that is neither answered nor skipped, or nil. Later
// probes need not be tried: if all PDFAs agree on this one, the sample already covers them too.
func (d *builder) nextProbe(prefix pdfa.Word, symbols []pdfa.Symbol, p *poll) pdfa.Word {
	for w := range d.probes(prefix, symbols) {
		if len(w) > maxLength || d.stopped() {
			break
		}
		if !d.inSample(w) && !p.skips(prefix, w) {
			return w
		}
	}
	return nil
}

// shortcut returns a poll on the shortest word to some state of the hypothesis, if the sample lacks that
// word, or else nil. Its answer may show the missing states and so spare a probe, which would slow all later proofs.
func (d *builder) shortcut(b *basis, p *poll) *poll {
	for _, w := range d.hypothesis.ShortestWords() {
		if d.inSample(w) {
			continue
		}
		if split := d.pollOn(d.check(b, w), p); split != nil {
			return split
		}
	}
	return nil
}

// loops returns the symbols that seem to change nothing in a state of the basis. It returns none until each symbol
// has been tried there. It also returns none if fewer than two in three are loops: in a random
// automaton that many may be loops by chance, and probes would be wasted on it.
func (d *builder) loops(q pdfa.State) (symbols []pdfa.Symbol) {
	for a := range pdfa.Symbol(d.symbols) {
		t := pdfa.Transition{From: q, On: a}
		if d.open(t) && !d.pending(t) {
			return nil
		}
		if d.expected(t) == d.image[q] {
			symbols = append(symbols, a)
		}
	}
	if 3*len(symbols) < 2*d.symbols {
		return nil
	}
	return symbols
}

// probes yields the probes that start with a prefix and go on with the given symbols.
// They are the same at each call, so the sample shows which have been asked.
func (d *builder) probes(prefix pdfa.Word, symbols []pdfa.Symbol) iter.Seq[pdfa.Word] {
	most := d.spareStates()
	rng := rand.New(rand.NewPCG(0, 0))
	repeat := func(symbols []pdfa.Symbol, rounds int) pdfa.Word {
		w := slices.Clone(prefix)
		for range rounds {
			for _, i := range rng.Perm(len(symbols)) {
				w = append(w, symbols[i])
			}
		}
		return w
	}
	return func(yield func(pdfa.Word) bool) {
		if most < 2 || math.Pow(float64(len(symbols)), float64(most)) <= fewWords {
			return
		}
		for rounds := 1; rounds < 2*most; rounds *= 2 { // a few rounds are often enough, and are less to read
			if !yield(repeat(symbols, min(rounds, most))) {
				return
			}
		}
		if len(prefix) > 0 { // in a later state a trap undoes visible progress, so other questions find it
			return
		}
		for i := range symbols {
			if !yield(repeat(slices.Concat(symbols[:i], symbols[i+1:]), most)) {
				return
			}
		}
	}
}

func (d *builder) inSample(w pdfa.Word) bool {
	words := d.tree.Sample.Words
	d.spend(scanWork, len(words)+len(w))
	return slices.ContainsFunc(words, func(u pdfa.Word) bool { return slices.Equal(u, w) })
}

// pollOn returns a poll that is split on a pair, or nil if it finds no PDFAs that disagree on it.
func (d *builder) pollOn(pair Pair, p *poll) *poll {
	if split := p.on(pair); split != nil {
		return split
	}
	if m := d.detour(pair[1]); m != nil {
		return p.with(m).on(pair)
	}
	return nil
}

// detour returns a consistent PDFA that gives w a rank of its own, or nil. It is the hypothesis
// with further states, which recognise a part of w that no word of the sample has.
func (d *builder) detour(w pdfa.Word) *pdfa.PDFA {
	length := min(d.spareStates(), len(w))
	for try := 0; try < detourTries && length > 0 && !d.stopped(); try++ {
		start := d.rng.IntN(len(w) - length + 1)
		m := withSink(d.hypothesis, d.hypothesis.Run(w[:start]), w[start:start+length])
		sink := pdfa.State(m.States() - 1)
		d.spend(stepWork, d.tree.Len())
		d.spend(copyWork, m.States()*d.symbols)
		if m.Run(w) == sink && !slices.Contains(d.tree.States(m), sink) {
			return m
		}
	}
	return nil
}

// withSink returns m with new states along a path from q. The last is never left, and has a rank of its own.
// Each of the others behaves like the state that the path reaches in m, except for the next symbol of the path.
func withSink(m *pdfa.PDFA, q pdfa.State, path pdfa.Word) *pdfa.PDFA {
	next := m.CloneNext()
	rank := slices.Clone(m.Rank)
	end := q
	for _, a := range path {
		q = m.Next[q][a]
		next[end][a] = pdfa.State(len(next))
		end = next[end][a]
		next = append(next, slices.Clone(m.Next[q]))
		rank = append(rank, m.Rank[q])
	}
	next[end] = slices.Repeat([]pdfa.State{end}, len(m.Alphabet))
	rank[end] = pdfa.Rank(m.Ranks)
	return &pdfa.PDFA{Alphabet: m.Alphabet, Next: next, Rank: rank, Ranks: m.Ranks + 1, Better: m.Better}
}
