package pdfa

// A Term is a conjunction of propositions and of negated propositions.
type Term struct {
	True, False Set
}

// Holds reports whether the term is true at a step.
func (t Term) Holds(step Set) bool { return step&t.True == t.True && step&t.False == 0 }

// An Edge is taken at a step where one of its terms holds.
type Edge struct {
	To   State
	When []Term
}

// Guards give a model's transitions as conditions on propositions, and so
// decide every set, whether or not the alphabet has it. The edges of a state
// exclude each other, and a step that meets none of them is a loop.
type Guards struct {
	Propositions []string // those that some edge asks about, sorted like an alphabet
	Edges        [][]Edge // by state
}
