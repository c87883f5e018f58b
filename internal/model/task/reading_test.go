package task

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// These tests read the words and the formulas back as text, and evaluate them from the definitions.

// A trace holds the names that are true at each step.
type trace [][]string

// A formula says whether it holds at step i of a trace.
type formula func(tr trace, i int) bool

// A formulaParser reads past-time LTLf. It needs no precedence for S, since that is always in parentheses.
type formulaParser struct{ tokens []string }

func parseFormula(t *testing.T, text string) formula {
	t.Helper()
	p := &formulaParser{regexp.MustCompile(`[a-z][a-z0-9_]*|\S`).FindAllString(text, -1)}
	f := p.binary("S", "|", "&")
	if len(p.tokens) > 0 {
		t.Fatalf("%q has %v left over", text, p.tokens)
	}
	return f
}

func (p *formulaParser) take() (token string) {
	token, p.tokens = p.tokens[0], p.tokens[1:]
	return token
}

func (p *formulaParser) binary(operators ...string) formula {
	if len(operators) == 0 {
		return p.unary()
	}
	f := p.binary(operators[1:]...)
	for len(p.tokens) > 0 && p.tokens[0] == operators[0] {
		operator, left, right := p.take(), f, p.binary(operators[1:]...)
		f = map[string]formula{
			"&": func(tr trace, i int) bool { return left(tr, i) && right(tr, i) },
			"|": func(tr trace, i int) bool { return left(tr, i) || right(tr, i) },
			"S": since(left, right),
		}[operator]
	}
	return f
}

func since(left, right formula) formula {
	return func(tr trace, i int) bool {
		for ; i >= 0 && !right(tr, i); i-- {
			if !left(tr, i) {
				return false
			}
		}
		return i >= 0
	}
}

func (p *formulaParser) unary() formula {
	always := func(trace, int) bool { return true }
	switch token := p.take(); token {
	case "(":
		defer p.take()
		return p.binary("S", "|", "&")
	case "!":
		f := p.unary()
		return func(tr trace, i int) bool { return !f(tr, i) }
	case "Y":
		f := p.unary()
		return func(tr trace, i int) bool { return i > 0 && f(tr, i-1) }
	case "O":
		return since(always, p.unary())
	case "true":
		return always
	default:
		return func(tr trace, i int) bool { return slices.Contains(tr[i], token) }
	}
}

var reminder = regexp.MustCompile(` \([^)]*\)`)

// termsHold reads a list of terms in words.
func termsHold(text string, step []string, held map[string]bool) bool {
	now := func(name string) bool { return name == "any step" || slices.Contains(step, strings.Trim(name, `"`)) }
	before := func(name string) bool { return held[name] }
	all := func(list, separator string, is func(string) bool, want bool) bool {
		return list == "" || !slices.ContainsFunc(strings.Split(list, separator), func(name string) bool { return is(name) != want })
	}
	return text != "" && slices.ContainsFunc(strings.Split(text, "; or "), func(term string) bool {
		clauses := strings.Split(term, ", ")
		with, without, _ := strings.Cut(clauses[0], " without ")
		holds := all(with, " with ", now, true) && all(without, " or ", now, false)
		for _, clause := range clauses[1:] {
			clause, negated := strings.CutPrefix(clause, "not ")
			_, list, _ := strings.Cut(clause, " ")
			holds = holds && all(list, map[bool]string{false: " and ", true: " or "}[negated], before, !negated)
		}
		return holds
	})
}

// heldAfter follows the milestones in words through a trace.
func heldAfter(words map[string]string, tr trace) map[string]bool {
	held := map[string]bool{}
	for _, step := range tr {
		next := map[string]bool{}
		for name, text := range words {
			text = reminder.ReplaceAllString(text, "")
			if reached, lost, toggles := strings.Cut(text, "; once held, lost at "); toggles && held[name] {
				next[name] = !termsHold(lost, step, held)
			} else {
				reached, lost, _ = strings.Cut(reached, "; otherwise lost at ")
				next[name] = termsHold(reached, step, held) || held[name] && !termsHold(lost, step, held)
			}
		}
		held = next
	}
	return held
}

func rankHolds(text string, held map[string]bool) bool {
	return text == "always" || slices.ContainsFunc(strings.Split(reminder.ReplaceAllString(text, ""), "; or "), func(literals string) bool {
		return !slices.ContainsFunc(strings.Split(literals, " and "), func(literal string) bool {
			name, negated := strings.CutPrefix(literal, "not ")
			return held[name] == negated
		})
	})
}

func TestWordsAndFormulasSayWhatTheAutomatonDoes(t *testing.T) {
	all, withFormula := everySet(), 0
	for seed := range effort.Pick[uint64](200, 3000) {
		rng := rand.New(rand.NewPCG(seed, 3))
		p, m, _ := automaton(t, randomTask(rng).Canonical(), nil)
		m = m.Over(all.Names, nil)
		ranks, fits := p.RanksIn(m)
		if !fits {
			t.Fatalf("seed %d: the automaton is not that of its product", seed)
		}
		words, formulas := map[string]string{}, p.Formulas()
		for id := range p.Milestones().All() {
			words[id.Name()] = p.Words(id)
		}
		for range 10 {
			w := randomWord(rng)
			names, atoms := spell(w, formulas.Atoms)
			for r := range pdfa.Rank(m.Ranks) {
				conditions, want := p.Conditions(ranks, r), m.RankOf(w) == r
				if text := p.RankWords(conditions); rankHolds(text, heldAfter(words, names)) != want {
					t.Fatalf("seed %d: %q with %q is not %v of %q", seed, text, words, want, names)
				}
				text := formulas.Rank(conditions)
				if text == "" && p.Toggles == 0 || text != "" && parseFormula(t, text)(atoms, len(w)-1) != want {
					t.Fatalf("seed %d: %q is not %v of %q", seed, text, want, atoms)
				}
				withFormula += min(len(text), 1)
			}
		}
	}
	if withFormula < 1000 {
		t.Errorf("only %d ranks had a formula", withFormula)
	}
}

// spell returns a word over everySet by the names of its propositions, and by their atoms.
func spell(w pdfa.Word, atomOf map[string]string) (names, atoms trace) {
	for _, a := range w {
		step := pdfa.Set(a).Names(propositions)
		names, atoms = append(names, step), append(atoms, nil)
		for _, name := range step {
			atoms[len(atoms)-1] = append(atoms[len(atoms)-1], atomOf[name])
		}
	}
	return names, atoms
}

func TestAtomsAreDistinctAndReadable(t *testing.T) {
	names := []string{"0", "A", "a", "a b", "a_b", "p_0", "start", "true", "é", "ü"}
	seen := map[string]bool{}
	for name, atom := range atoms(names) {
		if seen[atom] || !regexp.MustCompile(`^[a-z][a-z0-9_]*$`).MatchString(atom) || atom == "start" || atom == "true" {
			t.Errorf("%q has the atom %q", name, atom)
		}
		if seen[atom] = true; (name == "a" || name == "a_b" || name == "p_0") && atom != name {
			t.Errorf("%q was renamed to %q", name, atom)
		}
	}
}
