package pdfa

// A Reason is one way to leave a state. In a model with Guards, Index counts the
// terms of the edge between the two states. In any other model it is a symbol.
type Reason struct {
	From  State `json:"state"`
	To    State `json:"to"`
	Index int   `json:"index"`
}

// FormatReason spells the symbol or the term of a reason for a person.
func (m *PDFA) FormatReason(r Reason) string {
	return m.Alphabet.Format(Word{Symbol(r.Index)})
}
