package pdfa

import (
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// NoSymbol stands for a symbol that a model does not know.
const NoSymbol Symbol = -1

// Translate prepares m to read words over another alphabet. It returns a model
// that reads them, and the number there of each symbol. If sets is nil, the
// names of the symbols say what they stand for.
//
// A model with Guards reads every set. Where its own alphabet has none that the
// guards treat alike, the result has further symbols after those of m. A model
// without Guards is returned as it is, and knows its sets in any order of their
// items. A symbol that cannot be read becomes NoSymbol.
func (m *PDFA) Translate(alphabet Alphabet, sets *Sets) (*PDFA, []Symbol) {
	symbols := m.Alphabet.find(alphabet)
	if m.Guards != nil {
		return m.extend(symbols, alphabet, sets), symbols
	}
	if slices.Contains(symbols, NoSymbol) {
		m.Alphabet.findBySet(symbols, alphabet, sets)
	}
	return m, symbols
}

// find returns the symbol that has each name, or NoSymbol.
func (a Alphabet) find(names []string) []Symbol {
	symbols := make([]Symbol, len(names))
	if slices.Equal(a, names) {
		for i := range symbols {
			symbols[i] = Symbol(i)
		}
		return symbols
	}
	index := a.Index()
	for i, name := range names {
		symbol, known := index[name]
		if !known {
			symbol, known = index[text.Compose(name)] // as Read spells it
		}
		if !known {
			symbol = NoSymbol
		}
		symbols[i] = symbol
	}
	return symbols
}

// findBySet replaces each NoSymbol by the first symbol of a that stands for the same set, if there is one.
func (a Alphabet) findBySet(symbols []Symbol, names Alphabet, sets *Sets) {
	bySet := map[string]Symbol{}
	for symbol, name := range slices.Backward(a) {
		bySet[braces.Format(NewAlphabet(propositionsOf(name)...))] = Symbol(symbol)
	}
	for i, name := range names {
		if symbols[i] != NoSymbol {
			continue
		}
		items := propositionsOf(name)
		if sets != nil {
			items = sets.Of[i].Names(sets.Propositions)
		}
		if symbol, known := bySet[braces.Format(NewAlphabet(items...))]; known {
			symbols[i] = symbol
		}
	}
}

// extend makes each of the symbols one that stands for its step, and adds those that
// m lacks. If there are no sets, a symbol that was found by its name stays as it is.
func (m *PDFA) extend(symbols []Symbol, names Alphabet, sets *Sets) *PDFA {
	g := m.Guards
	if sets == nil && !slices.Contains(symbols, NoSymbol) {
		return m
	}
	own, byStep := g.steps(m.Alphabet, g.Sets), map[Set]Symbol{}
	for a, step := range slices.Backward(own) {
		byStep[step] = Symbol(a)
	}
	var layout *truthLayout
	if sets == nil && !g.Sets.namedBy(m.Alphabet) {
		layout = truthLayoutOf(m.Alphabet, own, len(g.Propositions))
	}
	var added Alphabet
	for i, step := range g.steps(names, sets) {
		if a := symbols[i]; a != NoSymbol && (sets == nil || own[a] == step) {
			continue
		}
		if _, width := parseTruthRow(names[i]); layout != nil && width > 0 {
			var readable bool
			if step, readable = layout.step(names[i]); !readable {
				continue
			}
		}
		if _, known := byStep[step]; !known {
			byStep[step] = Symbol(len(own))
			own = append(own, step)
			added = append(added, braces.Format(step.Names(g.Propositions)))
		}
		symbols[i] = byStep[step]
	}
	if added == nil {
		return m
	}
	return m.Over(slices.Concat(m.Alphabet, added), &Sets{g.Propositions, own})
}

// Step returns the state that follows q at a step where the named propositions
// hold and no others. It fails only if m has no Guards and its alphabet lacks that set.
func (m *PDFA) Step(q State, propositions ...string) (State, error) {
	if m.Guards != nil {
		return m.Guards.Next(q, setOf(propositions, m.Guards.Propositions)), nil
	}
	name := braces.Format(propositions)
	_, symbols := m.Translate(Alphabet{name}, nil)
	if symbols[0] == NoSymbol {
		return NoState, errUnknown(name)
	}
	return m.Next[q][symbols[0]], nil
}

// Relate returns how the left word compares with the right one, each given by
// the names of its symbols. A model with Guards takes any set, written as {a,b}.
// To relate many words, use Translate, RankOf and one Order.
func (m *PDFA) Relate(left, right []string) (Relation, error) {
	names := slices.Concat(left, right)
	reader, symbols := m.Translate(names, nil)
	if i := slices.Index(symbols, NoSymbol); i >= 0 {
		return Incomparable, errUnknown(names[i])
	}
	return m.Order().Relate(reader.RankOf(symbols[:len(left)]), reader.RankOf(symbols[len(left):])), nil
}

func errUnknown(name string) error { return fmt.Errorf("the model does not know the symbol %q", name) }
