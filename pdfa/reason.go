package pdfa

import "slices"

// A Reason is one way to leave a state. In a model with Guards, Index counts the
// terms of the edge between the two states. In any other model it is a symbol.
type Reason struct {
	From  State `json:"state"`
	To    State `json:"to"`
	Index int   `json:"index"`
}

// FormatReason spells the symbol or the term of one of the model's reasons for a person.
func (m *PDFA) FormatReason(r Reason) string {
	if m.Guards == nil {
		return m.Alphabet.Format(Word{Symbol(r.Index)})
	}
	edges := m.Guards.Edges[r.From]
	i := slices.IndexFunc(edges, func(e Edge) bool { return e.To == r.To })
	return m.Guards.Format(edges[i].When[r.Index])
}

// thin returns the set of the result's Thin reasons.
func (f *File) thin() map[Reason]bool {
	thin := map[Reason]bool{}
	for i := 0; f.Result != nil && i < len(f.Result.Thin); i++ {
		thin[f.Result.Thin[i]] = true
	}
	return thin
}
