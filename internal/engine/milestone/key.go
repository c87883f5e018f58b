package milestone

import (
	"math/bits"

	"github.com/mcpdfa/mcpdfa/internal/model/task"
)

// A key is a hash of a milestone's terms, in which the milestones that they mention stand as their
// own keys. Equal keys thus mean equal histories, whatever the numbers and the order of the terms.
// A collision could mislead the search, but no result, since every model is verified.
type key uint64

// noKey is the key of a milestone that does not exist.
const noKey key = 0

// keys holds the key of each milestone.
type keys [task.MaxMilestones]key

// mix hashes two numbers by folding their product, as wyhash does.
func mix(x, y key) key {
	high, low := bits.Mul64(uint64(x)^0xa0761d6478bd642f, uint64(y)^0xe7037ed1a0b428db)
	return key(high ^ low)
}

// compute sets the keys of rules, given an order in which each milestone follows those that it needs.
func (k *keys) compute(r *task.Rules, order []task.Milestone) {
	*k = keys{}
	for _, m := range order {
		var terms key
		for i := range r.Terms {
			if t := &r.Terms[i]; t.Owner == m {
				terms += k.ofTerm(t)
			}
		}
		k[m] = mix(terms, key(r.Toggles>>m&1)) | 1
	}
}

func (k *keys) ofTerm(t *task.Term) key {
	hash := mix(mix(key(t.Step.True), key(t.Step.False)), mix(k.sum(t.Before.Have), k.sum(t.Before.Lack)))
	if t.Losing {
		return mix(hash, 1)
	}
	return hash
}

// sum returns a hash of some milestones that does not depend on their order.
func (k *keys) sum(p task.Progress) (sum key) {
	for ; p != 0; p &= p - 1 {
		sum += k[p.First()]
	}
	return sum
}
