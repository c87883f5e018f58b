package pool

import (
	"encoding/binary"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Member is what one fitted model says about the runs.
type Member struct {
	ranks     []pdfa.Rank       // by run
	relations [][]pdfa.Relation // by left and right rank
	bold      bool              // it may well have fitted noise
}

// NewMember takes the rank of each run, and the order of the ranks.
func NewMember(ranks []pdfa.Rank, order *pdfa.Order) Member {
	m := Member{ranks: ranks}
	if len(ranks) == 0 {
		return m
	}
	m.relations = make([][]pdfa.Relation, slices.Max(ranks)+1)
	for left := range m.relations {
		for right := range m.relations {
			m.relations[left] = append(m.relations[left], order.Relate(pdfa.Rank(left), pdfa.Rank(right)))
		}
	}
	return m
}

func (m *Member) relate(left, right Run) pdfa.Relation {
	return m.relations[m.ranks[left]][m.ranks[right]]
}

// A Committee is a list of models that all explain the answers fairly well. The first is the best.
type Committee struct {
	Members []Member
	Forced  bool // participants do not answer ~, so a member that says so predicts a coin toss
	Trivial bool // even the best explains nothing
}

func (c *Committee) votes(left, right Run) (votes [4]int) {
	for i := range c.Members {
		votes[c.Members[i].relate(left, right)]++
	}
	return votes
}

// alike returns the groups of two or more of the runs that no member tells apart.
func (c *Committee) alike(runs []Run) (groups [][]Run) {
	index := map[string]int{}
	var key []byte
	for _, run := range runs {
		key = key[:0]
		for _, m := range c.Members {
			key = binary.AppendUvarint(key, uint64(m.ranks[run]))
		}
		i, known := index[string(key)]
		if !known {
			i, groups = len(groups), append(groups, nil)
			index[string(key)] = i
		}
		groups[i] = append(groups[i], run)
	}
	return slices.DeleteFunc(groups, func(group []Run) bool { return len(group) < 2 })
}

// Disagreement returns the share of pairs of runs that the median member relates otherwise than the best one. Bold
// members do not count, since they would differ however many answers there are. Runs are weighted so that all
// ranks are equally common, once by each of the two members. Otherwise, if success is rare, even
// members that have no success in common would agree on nearly all pairs.
func (c *Committee) Disagreement() float64 {
	best := &c.Members[0]
	var shares []float64
	for i := 1; i < len(c.Members); i++ {
		if other := &c.Members[i]; !other.bold {
			shares = append(shares, (best.disagreement(other)+other.disagreement(best))/2)
		}
	}
	if shares == nil {
		return 0
	}
	slices.Sort(shares)
	return shares[len(shares)/2]
}

// disagreement returns the share of pairs that another member relates differently, if the ranks of m are equally common.
func (m *Member) disagreement(other *Member) float64 {
	sizes, shared := make([]float64, len(m.relations)), make([]float64, len(m.relations)*len(other.relations))
	for run, rank := range m.ranks {
		sizes[rank]++
		shared[int(rank)*len(other.relations)+int(other.ranks[run])]++
	}
	type cell struct {
		own, others int
		weight      float64
	}
	var cells []cell
	var total, differing float64
	for i, runs := range shared {
		if own := i / len(other.relations); runs > 0 {
			cells = append(cells, cell{own, i % len(other.relations), runs / sizes[own]})
			total += runs / sizes[own]
		}
	}
	for _, left := range cells {
		for _, right := range cells {
			if m.relations[left.own][right.own] != other.relations[left.others][right.others] {
				differing += left.weight * right.weight
			}
		}
	}
	return differing / max(total*total, 1)
}

// Disputes are the disagreements that a batch has yet to settle, one for each two members. A pair gains the weights
// of those whose members it tells apart. The field calls this rule edge cutting.
type disputes struct {
	members  []Member
	weights  [][]float64     // by member, and by each earlier one
	evidence [4][4]float64   // how well one answer decides between two predictions, from 0 to 1
	says     []pdfa.Relation // scratch space, by member
}

// settledShare is the part of a dispute's weight that a decisive pair takes away. It is less than all since the answer
// may be wrong, and since a fit needs several answers to pay for a rule. With much less, all pairs test the same dispute.
const settledShare = 0.3

func newDisputes(c *Committee) *disputes {
	const againstCoin = 0.3 // a coin gives the other member's answer half of the time; this is the mutual information in bits
	d := &disputes{members: c.Members, says: make([]pdfa.Relation, len(c.Members))}
	for i := range c.Members {
		d.weights = append(d.weights, slices.Repeat([]float64{1}, i))
	}
	for a := range d.evidence {
		for b := range a {
			d.evidence[a][b] = 1
			if c.Forced && pdfa.Relation(b) == pdfa.Indifferent {
				d.evidence[a][b] = againstCoin
			}
			d.evidence[b][a] = d.evidence[a][b]
		}
	}
	return d
}

// poll fills says, and reports whether the members differ.
func (d *disputes) poll(left, right Run) (differ bool) {
	for i := range d.members {
		d.says[i] = d.members[i].relate(left, right)
		differ = differ || d.says[i] != d.says[0]
	}
	return differ
}

func (d *disputes) gain(left, right Run) (gain float64) {
	if !d.poll(left, right) {
		return 0
	}
	for i, weights := range d.weights {
		evidence := &d.evidence[d.says[i]]
		for j, weight := range weights {
			gain += weight * evidence[d.says[j]]
		}
	}
	return gain
}

func (d *disputes) discount(left, right Run) {
	d.poll(left, right)
	for i, weights := range d.weights {
		for j := range weights {
			weights[j] *= 1 - settledShare*d.evidence[d.says[i]][d.says[j]]
		}
	}
}
