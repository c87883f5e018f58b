package fit

import (
	"math"

	"github.com/mcpdfa/mcpdfa/internal/engine/local"
)

// A code gives the length, in bits, of a message that spells out a model and then
// the answers with its help. docs/fit.md has the reasons for each term.
type code struct {
	answers []float64 // the weight of each kind
	total   float64
}

func newCode(d *local.Data) code { return code{d.Answers(), d.Weight()} }

func logFactorial(n float64) float64 {
	nats, _ := math.Lgamma(n + 1)
	return nats / math.Ln2
}

func (c code) kinds() float64 { return float64(max(len(c.answers), 2)) }

func (c code) bits(m local.Measure) float64 { return modelBits(m) + c.errorBits(m) }

// prefers chooses the shorter description. But a model that breaks every answer,
// as one state does where none is ~, gives way to any other.
func (c code) prefers(a, b Candidate) bool {
	if useless := b.Wrong >= c.total; useless != (a.Wrong >= c.total) {
		return useless
	}
	return a.Bits < b.Bits
}

func modelBits(m local.Measure) float64 {
	states, ranks := float64(m.States), float64(m.Ranks)
	table := float64(m.Transitions)*math.Log2(states) - logFactorial(states-1) // the names of the states say nothing
	bits := 2*math.Log2(states) + max(table, 0) + states*math.Log2(ranks)
	if m.Partial {
		bits += ranks * (ranks - 1) / 2
	}
	return bits
}

// mistakes returns the broken weight that counts against a model. Where ~ is never
// answered, either ties were left out, or people had to choose between equals. The
// more the model's ties are as common as chance would have it, the likelier is the
// latter, and then the model may toss a coin for them.
func (c code) mistakes(m local.Measure) float64 {
	if m.Tied == 0 {
		return m.Wrong
	}
	return m.Wrong - m.Tied/c.kinds()*min(m.Tied/m.TiedByChance, 1)
}

// errorBits says how many answers are wrong, which, and what they are instead.
func (c code) errorBits(m local.Measure) float64 {
	wrong := min(c.mistakes(m), c.total*(1-1/c.kinds()))
	if wrong <= 0 {
		return 1
	}
	which := logFactorial(c.total) - logFactorial(wrong) - logFactorial(c.total-wrong)
	return 1 + math.Log2(c.total+1) + which + wrong*math.Log2(c.kinds()-1)
}

// baseline is the length without a model: how often each answer occurs, and then in which order.
func (c code) baseline() float64 {
	bits := 1 + logFactorial(c.total+c.kinds()-1) - logFactorial(c.kinds()-1)
	for _, weight := range c.answers {
		bits -= logFactorial(weight)
	}
	return bits
}
