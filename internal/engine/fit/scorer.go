package fit

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Table gives the next state by state and symbol, as a PDFA's Next does. State 0 is the initial one.
type Table = [][]pdfa.State

// A Candidate is a model and how well it does. Wrong and Tosses are weights.
type Candidate struct {
	Model  *pdfa.PDFA // see Fitter.Lift for its alphabet
	States int

	Task    *RankedTask   // nil if the model is described by its table
	Product *task.Product // of Task, once that has a Model
	cut     pdfa.Set      // the propositions of the view whose symbols the table reads

	Forced       bool // a coin decides between equally good words; otherwise people said ~, or such pairs were left out
	BradleyTerry bool // mistakes are likelier between ranks of like strength; otherwise they are as likely anywhere

	Wrong  float64 // the entries that it breaks
	Tosses float64 // those of them that a coin decided

	Bits       float64 // to describe the model, and the answers with its help
	AnswerBits float64 // the second part of that

	pairingBits, excusedBits float64 // see Prefers
}

// A Scorer finds the best models that have a given table. It is safe for concurrent use.
type Scorer struct {
	sample      *sample.Sample
	constraints []constraint.Constraint // none has the weight 0
	words       []pdfa.Word             // by WordID; empty unless one of those has it
	paired      bool                    // they are comparisons
	steps       int                     // the length of all words

	// answers holds the weight of each answer. A > and a < have half of their
	// sum each, since the order of two words should tell nothing.
	answers []float64
	total   float64
	kinds   float64 // how many different answers are given, but at least 2
}

// NewScorer prepares a sample, which may contradict itself. It honours weights.
func NewScorer(s *sample.Sample) *Scorer {
	list := constraint.Of(s)
	c := &Scorer{sample: s, paired: list.Paired, answers: make([]float64, list.Answers), words: make([]pdfa.Word, len(s.Words))}
	c.constraints = slices.DeleteFunc(list.All, func(e constraint.Constraint) bool { return e.Weight == 0 })
	for _, e := range c.constraints {
		c.words[e.Left], c.words[e.Right] = s.Words[e.Left], s.Words[e.Right]
		c.answers[e.Answer] += e.Weight
		c.total += e.Weight
	}
	if c.paired {
		half := (c.answers[pdfa.Better] + c.answers[pdfa.Worse]) / 2
		c.answers[pdfa.Better], c.answers[pdfa.Worse] = half, half
	}
	for _, weight := range c.answers {
		if weight > 0 {
			c.kinds++
		}
	}
	c.kinds = max(c.kinds, 2)
	for _, word := range c.words {
		c.steps += len(word)
	}
	return c
}

// Score chooses ranks for a table. The first model breaks least. If choices may have been forced, a
// second has the shortest description under that reading. In both, a transition that
// no word takes is a loop, and states that no word reaches are gone.
func (c *Scorer) Score(table Table) (byReading []Candidate) {
	w := c.walk(table)
	return c.rank(c.sample.Alphabet, w.table, w.ends, w.tableBits())
}

// rank chooses ranks for the states of a table, as Score does, given the state in which each word ends and the bits that spell the table.
func (c *Scorer) rank(alphabet pdfa.Alphabet, table Table, ends []pdfa.State, bits float64) (byReading []Candidate) {
	if !c.paired {
		r := c.rankByValues(alphabet, table, ends)
		r.Bits += bits
		return []Candidate{r}
	}
	v := c.countPairs(ends, len(table))
	candidate := func(o order, forced bool) Candidate {
		r := c.read(o, v, forced)
		r.Model = pdfa.FromPreorder(alphabet, table, o.AtLeast)
		r.Bits += bits
		return r
	}
	o := c.closestOrder(v)
	byReading = append(byReading, candidate(o, false))
	byReading[0].pairingBits = c.pairingBits(v)
	if c.mayBeForced() {
		if forced := candidate(c.forcedOrder(v, o), true); forced.Tosses > 0 {
			byReading = append(byReading, forced)
		}
	}
	return byReading
}

// choose returns the better reading of one model.
func (c *Scorer) choose(byReading []Candidate) Candidate {
	if last := byReading[len(byReading)-1]; c.Prefers(last, byReading[0]) {
		return last
	}
	return byReading[0]
}

// Work estimates what Score costs for a table of so many states.
func (c *Scorer) Work(states int) pace.Work {
	const perStep = 2
	return pace.Work(perStep*c.steps) + c.rankingWork(states)
}

func (c *Scorer) rankingWork(states int) pace.Work {
	const perCall, perEntry, perTriple = 5000, 4, 150 // BenchmarkScore shows the work beside the time
	work := perCall + perEntry*len(c.constraints)
	if c.paired {
		work += perTriple * states * states * min(states, mostMovedStates)
	}
	return pace.Work(work)
}

// rankByValues gives each state its commonest label, score or class. The candidate still lacks the bits for its table.
func (c *Scorer) rankByValues(alphabet pdfa.Alphabet, table Table, ends []pdfa.State) Candidate {
	values := len(c.answers)
	weights := make([]float64, len(table)*values)
	for _, e := range c.constraints {
		weights[int(ends[e.Left])*values+int(e.Answer)] += e.Weight
	}
	var says []constraint.Answer
	for row := range slices.Chunk(weights, values) {
		says = append(says, constraint.Answer(slices.Index(row, slices.Max(row))))
	}
	var wrong float64
	for _, e := range c.constraints {
		if says[ends[e.Left]] != e.Answer {
			wrong += e.Weight
		}
	}
	m := constraint.Model(c.sample, alphabet, table, says)
	answerBits := c.mistakeBits(wrong, c.total)
	return Candidate{Model: m, States: m.States(), Wrong: wrong, Bits: rankBits(m.States(), m.Ranks) + answerBits, AnswerBits: answerBits}
}

// Prefers reports whether a is better than b, which mostly means shorter. But a model that breaks every
// answer loses to any other. That is the model of one state, if no answer is ~.
//
// If the two differ in their reading, pairingBits count too, since only they show that ties were left
// out. Within one reading they do not, or a model could win by describing how the study chose its pairs.
//
// Between two tasks, a word whose rank fits its answers badly costs at most as much as naming it as an exception.
// Otherwise the search would find, among its millions of candidates, some that pick out a few such words by irrelevant propositions.
func (c *Scorer) Prefers(a, b Candidate) bool {
	all := c.total * (1 - roundingError)
	if (a.Wrong >= all) != (b.Wrong >= all) {
		return b.Wrong >= all
	}
	return lead(a, b) > 0
}

// lead returns the bits by which a is shorter than b, as Prefers counts them.
func lead(a, b Candidate) float64 {
	bits := b.Bits - a.Bits
	if a.Forced != b.Forced {
		bits += a.pairingBits - b.pairingBits
	}
	if a.Task != nil && b.Task != nil {
		bits += a.excusedBits - b.excusedBits
	}
	return bits
}

// roundingError is the share by which two sums of the same weights may differ.
const roundingError = 1e-9
