package pdfa

// MaxPropositions is the number of propositions that a Set can hold.
const MaxPropositions = 64

// A Set holds the propositions that are true at one step. Bit i stands for
// entry i in the list of propositions that goes with the set.
type Set uint64

// Sets says which set of propositions each symbol of an alphabet stands for.
type Sets struct {
	Propositions []string // sorted like an alphabet; at most MaxPropositions
	Of           []Set    // by symbol
}
