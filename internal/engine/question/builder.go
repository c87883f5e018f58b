package question

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A builder makes consistent PDFAs of at most k states in a draft. It uses a known one, the hypothesis,
// as a guide: each state of the draft has an image there, which suggests where its transitions should lead.
type builder struct {
	*draft
	tree       *sample.Tree
	hypothesis *pdfa.PDFA        // minimal
	origin     []pdfa.Transition // by state of the draft: the transition that made it
	image      []pdfa.State      // by state of the draft: the state that the same transitions reach in the hypothesis
	k          int
	rng        *rand.Rand
	randomness float64      // the chance that a dive ignores the hypothesis at a transition
	targets    []pdfa.State // a buffer for advance

	ctx       context.Context
	maxMemory int64
	reported  pace.Work
	deadline  pace.Work // the work at which an attempt gives up
	err       error     // why it has stopped; once this is set, a failed search proves nothing
}

// newBuilder returns a builder whose draft has one state. Its random choices are the same for the same sample.
func newBuilder(ctx context.Context, t *sample.Tree, hypothesis *pdfa.PDFA, limits Limits) (*builder, error) {
	if draftBytes(t, hypothesis.States()) > limits.Memory {
		return nil, pace.ErrMemory
	}
	return &builder{
		draft:      newDraft(t),
		tree:       t,
		hypothesis: hypothesis.Minimize(),
		origin:     []pdfa.Transition{{}},
		image:      []pdfa.State{0},
		k:          limits.States,
		rng:        rand.New(rand.NewPCG(uint64(t.Sample.Len()), 0)),
		ctx:        ctx,
		maxMemory:  limits.Memory,
		deadline:   math.MaxInt64,
	}, nil
}

// choices returns how many targets a transition can have: the present states, and a new one if there is room.
func (d *builder) choices() pdfa.State { return pdfa.State(min(d.size+1, d.k)) }

// expected returns the image that a transition's target has if it follows the hypothesis.
func (d *builder) expected(t pdfa.Transition) pdfa.State {
	return d.hypothesis.Next[d.image[t.From]][t.On]
}

// connect is like draft.connect, and also records the image and the origin of a new state.
func (d *builder) connect(t pdfa.Transition, to pdfa.State) bool {
	if to == d.newState() {
		d.image = append(d.image[:to], d.expected(t))
		d.origin = append(d.origin[:to], t)
	}
	return d.draft.connect(t, to)
}

// transitions yields the transitions of all states from first on, including states that are added during the loop.
func (d *builder) transitions(first pdfa.State) iter.Seq[pdfa.Transition] {
	return func(yield func(pdfa.Transition) bool) {
		for q := first; int(q) < d.size; q++ {
			d.spend(scanWork, d.symbols)
			for a := range pdfa.Symbol(d.symbols) {
				if !yield(pdfa.Transition{From: q, On: a}) {
					return
				}
			}
		}
	}
}

func (d *builder) anyState() pdfa.State   { return pdfa.State(d.rng.IntN(d.size)) }
func (d *builder) anySymbol() pdfa.Symbol { return pdfa.Symbol(d.rng.IntN(d.symbols)) }

// model returns the PDFA of a complete draft, with the least order. Transitions that are still open become loops.
func (d *builder) model() *pdfa.PDFA {
	next := make([][]pdfa.State, d.size)
	for q := range next {
		next[q] = slices.Clone(d.states[q].next)
		for a, to := range next[q] {
			if to == pdfa.NoState {
				next[q][a] = pdfa.State(q)
			}
		}
	}
	d.work += modelWork
	d.spend(copyWork, d.size*(d.size+d.symbols))
	return pdfa.FromPreorder(d.hypothesis.Alphabet, next, d.order.AtLeast)
}
