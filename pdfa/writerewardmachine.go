package pdfa

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"index/suffixarray"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// This file writes the text form of Toro Icarte and others' reward machines
// (github.com/RodrigoToroIcarte/reward_machines). Their loader sets the rules:
//
//   - It evaluates each line as Python. So there is no blank line and no line
//     with only a comment, and names stand only in string literals.
//   - It keeps one formula for each pair of states, and takes the first that
//     holds. If none holds the episode ends, so loops are written too.
//   - It makes all terminal states one, and so loses the rewards of all but one
//     of them. No state is declared terminal.
//   - It splits a formula at | and &, reads a leading ! and the words True and
//     False, and looks for anything else in the string of the true propositions.

// ErrPartialOrder says that a model's ranks are not a chain, so that no numbers compare as they do.
var ErrPartialOrder = errors.New("rewards need a total order, and some ranks of this model are incomparable")

// noEvent is the symbol that the readers give to a step at which nothing holds.
const noEvent = "∅"

// maxLoopTerms bounds the formula of a loop, which can be exponentially longer
// than the edges that it negates. Beyond it the loop is True and comes last,
// which is right only for a loader that tries the lines in order.
const maxLoopTerms = 256

// A formula is in disjunctive normal form: each item is a conjunction of literals.
type formula [][]literal

type literal struct {
	name    string
	negated bool
}

// WriteRewardMachine writes the model as a reward machine in Toro Icarte's text
// form. A rank is worth the number of ranks below it, and each step earns its
// gain in worth. The order must be total; see [PDFA.TotallyOrdered].
//
// If that form would misread a name, all propositions are renamed. The first line
// then lists the new names, and warn hears of it unless it is nil.
func (f *File) WriteRewardMachine(w io.Writer, warn func(error)) error {
	worth := f.Model.levels()
	if slices.Max(worth) < f.Model.Ranks-1 {
		return ErrPartialOrder
	}
	m, err := f.Model.guardedIfSets()
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%d # initial state", m.Initial)
	asked, known := m.propositionNames()
	var aliases map[string]string
	if name, found := misreadName(asked, known); found {
		aliases = writeAliases(out, asked)
		if warn != nil {
			warn(fmt.Errorf("a reward machine would misread the name %q, so the propositions are renamed: its first line lists them", name))
		}
	}
	fmt.Fprint(out, "\n[] # terminal states\n")
	for q := range State(m.States()) {
		moves, loop := m.formulas(q)
		line := func(to State, when formula) {
			reward := worth[m.Rank[to]] - worth[m.Rank[q]]
			fmt.Fprintf(out, "(%d,%d,%s,ConstantRewardFunction(%d))\n", q, to, pythonString(when.spell(aliases)), reward)
		}
		for _, to := range slices.Sorted(maps.Keys(moves)) {
			line(to, moves[to])
		}
		if len(loop) > 0 {
			line(q, loop)
		}
	}
	return out.Flush()
}

// guardedIfSets gives guards to a model that has none although some of its symbols are sets, such as {a,b}.
func (m *PDFA) guardedIfSets() (*PDFA, error) {
	isSet := func(name string) bool { return !slices.Equal(propositionsOf(name), []string{name}) }
	if m.Guards != nil || !slices.ContainsFunc(m.Alphabet, isSet) {
		return m, nil
	}
	propositions := m.Alphabet.propositions()
	if err := validatePropositions(propositions); err != nil {
		return nil, err
	}
	sets, first := m.Alphabet.Sets(propositions), map[Set]int{}
	for a, set := range sets.Of {
		b, repeated := first[set]
		if !repeated {
			first[set] = a
		} else if slices.ContainsFunc(m.Next, func(next []State) bool { return next[a] != next[b] }) {
			return nil, fmt.Errorf("the symbols %q and %q are one set, but the model tells them apart", m.Alphabet[b], m.Alphabet[a])
		}
	}
	return m.WithGuards(sets, nil), nil
}

// propositions returns all that the symbols stand for, by their names.
func (a Alphabet) propositions() []string {
	var names []string
	for _, name := range a {
		if name != noEvent {
			names = append(names, propositionsOf(name)...)
		}
	}
	return NewAlphabet(names...)
}

// propositionNames returns the propositions that the formulas may ask about, and all that are known to occur.
func (m *PDFA) propositionNames() (asked, known []string) {
	switch g := m.Guards; {
	case g == nil:
		known = m.Alphabet.propositions()
		return known, known
	case g.Sets == nil:
		return g.Propositions, NewAlphabet(slices.Concat(g.Propositions, m.Alphabet.propositions())...)
	default:
		return g.Propositions, NewAlphabet(slices.Concat(g.Propositions, g.Sets.Propositions)...)
	}
}

// formulas returns when q moves to each other state, and when it stays.
func (m *PDFA) formulas(q State) (moves map[State]formula, loop formula) {
	if m.Guards == nil {
		return m.symbolFormulas(q)
	}
	moves = map[State]formula{}
	var moving []Term
	for _, e := range m.Guards.Edges[q] {
		if e.To != q && len(e.When) > 0 {
			moves[e.To] = append(moves[e.To], m.Guards.formula(e.When)...)
			moving = append(moving, e.When...)
		}
	}
	return moves, m.Guards.formula(negation(moving))
}

// symbolFormulas is formulas for a model whose steps are single symbols. A step
// with none of them goes where the symbol for no event does, or else is a loop.
func (m *PDFA) symbolFormulas(q State) (moves map[State]formula, loop formula) {
	moves = map[State]formula{}
	otherwise := q
	if a := slices.Index(m.Alphabet, noEvent); a >= 0 {
		otherwise = m.Next[q][a]
	}
	var noneOfThese []literal
	for a, to := range m.Next[q] {
		if to != otherwise {
			moves[to] = append(moves[to], []literal{{m.Alphabet[a], false}})
			noneOfThese = append(noneOfThese, literal{m.Alphabet[a], true})
		}
	}
	moves[otherwise] = formula{noneOfThese}
	loop = moves[q]
	delete(moves, q)
	return moves, loop
}

// negation returns terms that hold exactly where none of the given ones does, or
// the term that always holds if that would take more than maxLoopTerms.
func negation(terms []Term) []Term {
	rest := []Term{{}}
	for _, t := range terms {
		var next []Term
		for _, r := range rest {
			next = append(next, r.without(t)...)
		}
		if len(next) > maxLoopTerms {
			return []Term{{}}
		}
		rest = withoutImplied(next)
	}
	return rest
}

// without returns terms that together hold where t does and u does not.
func (t Term) without(u Term) (terms []Term) {
	if t.True&u.False != 0 || t.False&u.True != 0 {
		return []Term{t}
	}
	for open := (u.True | u.False) &^ (t.True | t.False); open != 0; open &= open - 1 {
		bit := open & -open
		terms = append(terms, Term{True: t.True | bit&u.False, False: t.False | bit&u.True})
	}
	return terms
}

// withoutImplied drops each term that holds only where another one does.
func withoutImplied(terms []Term) (kept []Term) {
	implies := func(t, u Term) bool { return u.True&^t.True == 0 && u.False&^t.False == 0 }
	for _, t := range terms {
		if !slices.ContainsFunc(kept, func(u Term) bool { return implies(t, u) }) {
			kept = slices.DeleteFunc(kept, func(u Term) bool { return implies(u, t) })
			kept = append(kept, t)
		}
	}
	return kept
}

func (g *Guards) formula(terms []Term) formula {
	f := make(formula, len(terms))
	for i, t := range terms {
		for bit, name := range g.Propositions {
			if (t.True|t.False)>>bit&1 == 1 {
				f[i] = append(f[i], literal{name, t.False>>bit&1 == 1})
			}
		}
	}
	return f
}

// spell writes the formula with each name replaced by its alias, if there are any.
func (f formula) spell(aliases map[string]string) string {
	terms := make([]string, len(f))
	for i, term := range f {
		literals := make([]string, len(term))
		for j, l := range term {
			literals[j] = cmp.Or(aliases[l.name], l.name)
			if l.negated {
				literals[j] = "!" + literals[j]
			}
		}
		terms[i] = cmp.Or(strings.Join(literals, "&"), "True")
	}
	return strings.Join(terms, "|")
}

// misreadName returns a name that the loader would take for a formula, or would
// find in a string of other known names, which spaces or commas may separate.
func misreadName(asked, known []string) (name string, found bool) {
	const end = "\xff" // of a name, since UTF-8 has no such byte
	index := suffixarray.New([]byte(end + strings.Join(slices.Concat(known, []string{" ", ","}), end) + end))
	occurs := func(text string, times int) bool { return len(index.Lookup([]byte(text), times)) == times }
	for _, name := range asked {
		if strings.ContainsAny(name, "&|") || name[0] == '!' || name == "True" || name == "False" || occurs(name, 2) {
			return name, true
		}
		// The name may also run from the end of one name, through whole ones, into the start of another.
		var cuts []int
		for i := 1; i < len(name); i++ {
			if occurs(name[:i]+end, 1) || slices.ContainsFunc(cuts, func(cut int) bool { return occurs(end+name[cut:i]+end, 1) }) {
				cuts = append(cuts, i)
			}
		}
		if slices.ContainsFunc(cuts, func(cut int) bool { return occurs(end+name[cut:], 1) }) {
			return name, true
		}
	}
	return "", false
}

// writeAliases gives each name a letter, as Toro Icarte's environments do, or a
// number in angle brackets if the letters are too few. It lists them as a Python dict.
func writeAliases(out *bufio.Writer, names []string) map[string]string {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	aliases, items := map[string]string{}, make([]string, len(names))
	for i, name := range names {
		aliases[name] = fmt.Sprintf("<%d>", i)
		if len(names) <= len(letters) {
			aliases[name] = letters[i : i+1]
		}
		items[i] = pythonString(name) + ": " + pythonString(aliases[name])
	}
	fmt.Fprintf(out, "; renamed: {%s}", strings.Join(items, ", "))
	return aliases
}

// pythonString returns a literal in ASCII, since the loader reads in the locale's encoding. Go's escapes are also Python's.
func pythonString(s string) string {
	quoted := strconv.QuoteToASCII(s)
	return "'" + strings.ReplaceAll(quoted[1:len(quoted)-1], "'", `\'`) + "'"
}
