package fold

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Transition returns the state and the symbol that lead to a blue node.
func (a *Automaton) Transition(b Blue) (pdfa.State, pdfa.Symbol) {
	symbol := a.tree.Symbol[b.Node.Prefix()]
	if b.parent < a.forks {
		return a.state[b.parent], symbol
	}
	return pdfa.State(slices.IndexFunc(a.reds, func(red Node) bool { return a.Follow(red, symbol).Node == b.Node })), symbol
}
