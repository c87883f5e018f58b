package question

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Renaming translates words and models from the sample that Rename returns back to the user's alphabet.
type Renaming struct {
	alphabet pdfa.Alphabet // the user's
	original []pdfa.Symbol // by symbol of the renamed sample
}

// Rename returns the comparisons of s in the form that Guess and Next need. It leaves out the idle symbols,
// since there is nothing to ask about them. It deals the names of the other symbols out again in sorted order.
// That is because pdfa's Minimize and Distinguish sort the symbols by name, which must not change their numbers.
func Rename(s *sample.Sample) (*sample.Sample, Renaming) {
	r := Renaming{alphabet: s.Alphabet}
	renamed := make([]pdfa.Symbol, len(s.Alphabet))
	for a := range pdfa.Symbol(len(s.Alphabet)) {
		if !slices.Contains(s.Idle, a) {
			renamed[a] = pdfa.Symbol(len(r.original))
			r.original = append(r.original, a)
		}
	}
	words := s.Words
	if len(s.Idle) > 0 {
		words = make([]pdfa.Word, len(s.Words))
		for i, w := range s.Words {
			words[i] = translate(w, renamed)
		}
	}
	alphabet := pdfa.NewAlphabet(s.Alphabet.Names(r.original)...)
	return &sample.Sample{Alphabet: alphabet, Words: words, Comparisons: s.Comparisons}, r
}

func translate(w pdfa.Word, symbols []pdfa.Symbol) pdfa.Word {
	translated := make(pdfa.Word, len(w))
	for i, a := range w {
		translated[i] = symbols[a]
	}
	return translated
}

// Word returns w over the user's alphabet.
func (r Renaming) Word(w pdfa.Word) pdfa.Word { return translate(w, r.original) }

// Model returns m over the user's alphabet, with loops on the idle symbols.
func (r Renaming) Model(m *pdfa.PDFA) *pdfa.PDFA {
	restored := *m
	restored.Alphabet = r.alphabet
	restored.Next = make([][]pdfa.State, m.States())
	for q, row := range m.Next {
		restored.Next[q] = slices.Repeat([]pdfa.State{pdfa.State(q)}, len(r.alphabet))
		for a, to := range row {
			restored.Next[q][r.original[a]] = to
		}
	}
	return &restored
}

// Pairs returns the user's pairs over the renamed alphabet, without their idle steps.
func (r Renaming) Pairs(pairs []Pair) []Pair {
	renamed := make([]Pair, len(pairs))
	for i, pair := range pairs {
		for side, w := range pair {
			for _, a := range w {
				if symbol, ok := slices.BinarySearch(r.original, a); ok {
					renamed[i][side] = append(renamed[i][side], pdfa.Symbol(symbol))
				}
			}
		}
	}
	return renamed
}
