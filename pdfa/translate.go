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
// A model with Guards reads every symbol. Where its own alphabet has no set that
// the guards treat alike, the result has further symbols after those of m. A model
// without Guards is returned as it is. It knows a set in any order of its
// items, and a symbol that it does not know becomes NoSymbol.
func (m *PDFA) Translate(alphabet Alphabet, sets *Sets) (*PDFA, []Symbol) {
	symbols := m.Alphabet.find(alphabet)
	if m.Guards != nil {
		return m.extend(symbols, m.Guards.steps(alphabet, sets), sets == nil), symbols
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

// extend makes each of the symbols one that stands for its step, and adds those
// that m lacks. With trustNames, a symbol that was found by its name stays as it is.
func (m *PDFA) extend(symbols []Symbol, steps []Set, trustNames bool) *PDFA {
	g := m.Guards
	own := g.steps(m.Alphabet, g.Sets)
	var byStep map[Set]Symbol
	var added Alphabet
	for i, step := range steps {
		if a := symbols[i]; a != NoSymbol && (trustNames || own[a] == step) {
			continue
		}
		if byStep == nil {
			byStep = map[Set]Symbol{}
			for a, set := range slices.Backward(own) {
				byStep[set] = Symbol(a)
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
