package verify

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// MaxWitnesses is the most witnesses that are collected against one condition.
const MaxWitnesses = 100

// A Witness is the word, or pair of words, for which a condition fails.
type Witness []pdfa.Word

// Conditions is the verdict on the paper's four conditions for a characteristic
// sample. Its words are over the alphabet of Canonical.
type Conditions struct {
	Canonical *pdfa.PDFA
	Broken    []Violation // if any, the sample was not drawn from the model

	// Witnesses lists what speaks against each condition:
	//  1. a word of the nucleus that is no prefix in the sample;
	//  2. a shortest prefix and a nucleus word that reach different states, but
	//     that no common suffix tells apart in the sample's closure;
	//  3. the shortest prefix of a state in which no word of the sample ends;
	//  4. two words of the sample that the closure relates otherwise than the model.
	Witnesses [4][]Witness
}

// Hold reports whether the sample is characteristic.
func (c *Conditions) Hold() bool {
	return len(c.Broken) == 0 && !slices.ContainsFunc(c.Witnesses[:], func(w []Witness) bool { return len(w) > 0 })
}

type judge struct {
	model   *pdfa.PDFA
	words   []pdfa.Word
	closure *Closure
	nucleus []pdfa.Word
	after   map[string]map[string]sample.WordID // nucleus word, then suffix, to the whole word
}

// Characteristic checks s against the canonical form of m. A labelled sample
// stands for its reduction. A loop on an Idle symbol needs no word to show it.
func Characteristic(ctx context.Context, s *sample.Sample, m *pdfa.PDFA) (*Conditions, error) {
	broken, err := Check(s, m)
	if err != nil {
		return nil, err
	}
	canonical, words, err := canonicalTable(s, m)
	if err != nil {
		return nil, err
	}
	c := &Conditions{Canonical: canonical, Broken: broken}
	if s.Labelled {
		s = s.ReduceCompact()
	}
	j := &judge{model: c.Canonical, words: words, closure: NewClosure(s)}
	idle := s.IdleNames()
	j.nucleus = slices.DeleteFunc(c.Canonical.Nucleus(), func(w pdfa.Word) bool {
		return len(w) > 0 && slices.Contains(idle, c.Canonical.Alphabet[w[len(w)-1]])
	})
	j.indexSuffixes()
	c.Witnesses = [4][]Witness{j.missingPrefixes(), j.unseparated(ctx), j.unreachedStates(), j.misrelated(ctx)}
	for i, witnesses := range c.Witnesses {
		c.Witnesses[i] = witnesses[:min(len(witnesses), MaxWitnesses)]
	}
	return c, context.Cause(ctx)
}

// canonicalTable returns the canonical form of m's table, and the words of s over its alphabet. The
// conditions speak of a finite alphabet, so guards only serve to add the sets of s to that of m.
func canonicalTable(s *sample.Sample, m *pdfa.PDFA) (*pdfa.PDFA, []pdfa.Word, error) {
	reader, symbols := s.Translate(m)
	table := *reader
	table.Guards = nil
	canonical := table.Minimize()
	_, sorted := canonical.Translate(table.Alphabet, nil)
	for a, symbol := range symbols {
		if symbol != pdfa.NoSymbol {
			symbols[a] = sorted[symbol]
		}
	}
	words, err := renumber(s, symbols)
	return canonical, words, err
}

func key(w pdfa.Word) string {
	var encoded []byte
	for _, a := range w {
		encoded = binary.BigEndian.AppendUint32(encoded, uint32(a))
	}
	return string(encoded)
}

func (j *judge) indexSuffixes() {
	j.after = map[string]map[string]sample.WordID{}
	for _, u := range j.nucleus {
		j.after[key(u)] = map[string]sample.WordID{}
	}
	for id, w := range j.words {
		// The nucleus is closed under prefixes, so the first miss ends the walk.
		for whole, cut := key(w), 0; cut <= len(whole) && j.after[whole[:cut]] != nil; cut += 4 {
			j.after[whole[:cut]][whole[cut:]] = sample.WordID(id)
		}
	}
}

func (j *judge) missingPrefixes() (witnesses []Witness) {
	for _, u := range j.nucleus {
		if len(j.after[key(u)]) == 0 {
			witnesses = append(witnesses, Witness{u})
		}
	}
	return witnesses
}

func (j *judge) unseparated(ctx context.Context) (witnesses []Witness) {
	shortest := j.model.ShortestWords()
	for q, w := range shortest {
		if len(witnesses) >= MaxWitnesses || ctx.Err() != nil {
			break
		}
		for _, u := range j.nucleus {
			p := j.model.Run(u)
			listed := int(p) < q && slices.Equal(u, shortest[p]) // the pair was tried as (u, w)
			if int(p) != q && !listed && !j.separated(w, u) {
				witnesses = append(witnesses, Witness{w, u})
			}
		}
	}
	return witnesses
}

func (j *judge) separated(w, u pdfa.Word) bool {
	afterU := j.after[key(u)]
	for suffix, wy := range j.after[key(w)] {
		if uy, ok := afterU[suffix]; ok && j.closure.hasAny(wy, uy, pdfa.Better, pdfa.Worse, pdfa.Incomparable) {
			return true
		}
	}
	return false
}

func (j *judge) unreachedStates() (witnesses []Witness) {
	reached := make([]bool, j.model.States())
	for _, w := range j.words {
		reached[j.model.Run(w)] = true
	}
	for q, w := range j.model.ShortestWords() {
		if !reached[q] {
			witnesses = append(witnesses, Witness{w})
		}
	}
	return witnesses
}

// misrelated tests condition 4. Words of one class and one rank give the same answers, so it tries one of each.
func (j *judge) misrelated(ctx context.Context) (witnesses []Witness) {
	type kind struct {
		class int32
		rank  pdfa.Rank
	}
	order, seen := j.model.Order(), map[kind]bool{}
	var earlier []sample.WordID
	for id, w := range j.words {
		v, k := sample.WordID(id), kind{j.closure.class[id], j.model.RankOf(w)}
		if seen[k] || len(witnesses) >= MaxWitnesses || ctx.Err() != nil {
			continue
		}
		for _, u := range earlier {
			if !j.closure.confirms(u, order.Relate(j.model.RankOf(j.words[u]), k.rank), v) {
				witnesses = append(witnesses, Witness{j.words[u], w})
			}
		}
		seen[k] = true
		earlier = append(earlier, v)
	}
	return witnesses
}

// confirms is condition 4 for one pair: if the model says ~, > or <, the closure
// must say so too. If the model says |, the closure must say none of those.
func (c *Closure) confirms(u sample.WordID, relation pdfa.Relation, v sample.WordID) bool {
	if relation != pdfa.Incomparable {
		return c.Has(u, relation, v)
	}
	return !c.hasAny(u, v, pdfa.Indifferent, pdfa.Better, pdfa.Worse)
}

func (c *Closure) hasAny(u, v sample.WordID, relations ...pdfa.Relation) bool {
	return slices.ContainsFunc(relations, func(r pdfa.Relation) bool { return c.Has(u, r, v) })
}
