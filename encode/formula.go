package encode

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A Formula asks for a consistent PDFA of at most k states. It may cover only
// some of the words at first: if it is unsatisfiable then, it is for all of them.
type Formula struct {
	builder
	encoder *Encoder
	tree    *sample.Tree
	targets [][]*bitset.BitSet // by symbol and colour: the colours that the transition can still lead to
	covered int                // how many prefixes the clauses run through; x is nil for the others

	added       bitset.BitSet // by prefix: it is a word that Refine has added
	emptySuffix suffix
	strides     map[pdfa.Symbol]*stride // by first symbol
}

// leadingPrefixes is how many of the heaviest prefixes every formula covers, with their conflicts stated
// outright. With fewer the solver must find those conflicts itself. With more, their pairs cost more than they save.
const leadingPrefixes = 100

// orderedPrefixes is how many undecided prefixes put the colours in order before the transitions do. With
// fewer, transitions that few words take come too early. With more, they come too late to break any symmetry.
const orderedPrefixes = 30

func (e *Encoder) leading() []sample.Node { return e.heaviest[:min(len(e.heaviest), leadingPrefixes)] }

// domainBytes is at most what a prefix or a transition takes, beside a bit for each colour.
const domainBytes = 72

// Encode adds to out the whole formula, which is satisfiable exactly when k states suffice.
func (e *Encoder) Encode(ctx context.Context, k int, out sat.Adder) (*Formula, error) {
	return e.begin(ctx, k, out, e.heaviest)
}

// Begin adds to out the formula for a few of the words. Refine adds the others as needed.
func (e *Encoder) Begin(ctx context.Context, k int, out sat.Adder) (*Formula, error) {
	if e.opts.Breadth {
		return e.Encode(ctx, k, out)
	}
	prefixes := slices.Concat(e.leading(), e.clique)
	for _, member := range e.clique { // their children narrow the transitions of the first colours
		for v, end := e.tree.Children(member); v < end; v++ {
			prefixes = append(prefixes, v)
		}
	}
	return e.begin(ctx, k, out, prefixes)
}

func (e *Encoder) begin(ctx context.Context, k int, out sat.Adder, prefixes []sample.Node) (*Formula, error) {
	t := e.tree
	f := &Formula{builder: newBuilder(ctx, out, min(k, t.Len()), e.opts.MaxMemory), encoder: e, tree: t}
	f.omit = e.omit
	if f.k < len(e.clique) {
		f.refute()
		return f, f.err
	}
	if !f.reserve(float64(t.Len()+f.k*len(t.Sample.Alphabet)) * float64(domainBytes+f.k/8) / clauseBytes) {
		return nil, f.err
	}
	for range t.Sample.Alphabet {
		targets := newSets(f.k, f.k)
		for _, colours := range targets {
			colours.SetAll()
		}
		f.targets = append(f.targets, targets)
	}
	f.x = make([][]sat.Lit, t.Len())
	prefixes = f.claim(prefixes)
	if f.refuted {
		f.x = nil // a bare contradiction has no legend
		return f, f.err
	}
	f.rankClasses()
	f.y = f.newTransitions(t.Sample, func(a pdfa.Symbol, i pdfa.State) []sat.Lit { return f.choice(f.targets[a][i]) })
	f.cover(prefixes)
	if f.err != nil {
		return nil, f.err
	}
	if e.opts.Breadth {
		f.breadthFirst(f.y)
	} else {
		f.tighten()
	}
	return f, f.err
}

// refute states a contradiction in a way that every solver reads.
func (f *Formula) refute() {
	l := f.fresh()
	f.add(l)
	f.add(-l)
	f.refuted = true
}

// Refuted reports whether the encoder has itself found that k states are too few. The
// formula is then a trivial contradiction, and a solver that refutes it confirms nothing.
func (f *Formula) Refuted() bool { return f.refuted }

// choice returns the literals for one of a set of colours. If there is no choice they are constants.
func (f *Formula) choice(colours *bitset.BitSet) []sat.Lit {
	row, count := slices.Repeat([]sat.Lit{never}, f.k), colours.Count()
	if count == 0 {
		f.refute()
	}
	for i := range colours.EachSet() {
		row[i] = always
		if count > 1 {
			row[i] = f.fresh()
		}
	}
	return row
}

// claim makes the variables of the prefixes and their ancestors, and reserves room
// for their clauses. It returns those that were not covered yet, parents first.
func (f *Formula) claim(prefixes []sample.Node) (fresh []sample.Node) {
	for _, v := range prefixes {
		for ; v >= 0 && f.x[v] == nil; v = f.tree.Parent[v] {
			f.x[v] = []sat.Lit{}
			fresh = append(fresh, v)
		}
	}
	slices.Sort(fresh)
	for i := 0; i < len(fresh) && f.err == nil && !f.refuted; i++ {
		f.x[fresh[i]] = f.choice(f.colours(fresh[i]))
	}
	return fresh
}

// colours returns the colours that a prefix can have, given those of its parent. If the parent
// has only one, it also narrows the targets of the transition between them to the result.
func (f *Formula) colours(v sample.Node) *bitset.BitSet {
	colours := bitset.New(uint(f.k))
	if v == 0 {
		return f.narrow(colours.SetAll(), v)
	}
	parent, targets := f.x[f.tree.Parent[v]], f.targets[f.tree.Symbol[v]]
	rows := 1 // each of k clauses
	for i, l := range parent {
		if l != never {
			colours.InPlaceUnion(targets[i])
			rows++
		}
	}
	f.reserve(float64(rows * f.k))
	f.narrow(colours, v)
	if i := slices.Index(parent, always); i >= 0 {
		targets[i].InPlaceIntersection(colours)
	}
	return colours
}

// narrow removes the colours that v cannot have. Member i of the clique has only colour i, and a prefix that conflicts with it lacks that colour.
func (f *Formula) narrow(colours *bitset.BitSet, v sample.Node) *bitset.BitSet {
	for i, member := range f.encoder.clique {
		if v == member {
			return colours.ClearAll().Set(uint(i))
		}
		if colours.Test(uint(i)) && f.conflict(v, member) {
			colours.Clear(uint(i))
		}
	}
	return colours
}

// conflict reports whether two prefixes are known never to share a state.
func (f *Formula) conflict(u, v sample.Node) bool {
	f.err = cmp.Or(f.err, f.encoder.work.Report(f.ctx, pace.Slice))
	return !f.encoder.opts.Breadth && f.encoder.between(u, v)
}

func (f *Formula) cover(prefixes []sample.Node) {
	t := f.tree
	for _, v := range prefixes {
		f.spend(clauseWork)
		if f.err != nil || f.refuted {
			return
		}
		f.coloured(f.x[v])
		if v > 0 {
			f.follows(f.x[t.Parent[v]], f.y[t.Symbol[v]], f.x[v])
		}
		if c := t.Class[v]; c != sample.NoClass {
			f.ends(f.x[v], f.z[c])
		}
		f.covered++
	}
}

// tighten adds clauses that change no answer but shorten the proofs.
func (f *Formula) tighten() {
	leading := f.encoder.leading()
	for n, v := range leading {
		for _, u := range leading[:n] {
			f.conflicting(u, v)
		}
	}
	f.eitherClass()
	f.inOrderOfUse(len(f.encoder.clique), f.orderedRows(), f.y)
}

// orderedRows returns x for the heaviest prefixes whose colours are not decided.
func (f *Formula) orderedRows() (rows [][]sat.Lit) {
	for _, v := range f.encoder.leading() {
		if len(rows) < orderedPrefixes && !slices.Contains(f.x[v], always) {
			rows = append(rows, f.x[v])
		}
	}
	return rows
}

// Choices returns lists of literals on which to divide the search for an assignment, best
// first. Each list holds the colours that a prefix may have, or the targets of a transition.
func (f *Formula) Choices() (choices [][]sat.Lit) {
	if f.refuted {
		return nil
	}
	var rows [][]sat.Lit
	if !f.encoder.opts.Breadth {
		rows = f.orderedRows()
	}
	for i := range f.k {
		for a := range f.y {
			rows = append(rows, f.y[a][i])
		}
	}
	for _, row := range rows {
		if !slices.Contains(row, always) {
			choices = append(choices, possible(row))
		}
	}
	return choices
}

// conflicting: ¬x[u][i] ∨ ¬x[v][i], for prefixes that can never share a state
func (f *Formula) conflicting(u, v sample.Node) {
	var shared []int
	for i, l := range f.x[u] {
		if l != never && f.x[v][i] != never {
			shared = append(shared, i)
		}
	}
	if shared == nil || !f.wants("conflicting") || !f.conflict(u, v) || !f.reserve(float64(len(shared))) {
		return
	}
	for _, i := range shared {
		f.add(-f.x[u][i], -f.x[v][i])
	}
}

var errAssignment = errors.New("the assignment does not satisfy the formula")

// Refine reads a satisfying assignment. If its transitions serve for the whole
// sample it returns the PDFA. Otherwise it adds words on which they fail, and
// returns nil: the formula must then be solved again.
func (f *Formula) Refine(a sat.Assignment) (*pdfa.PDFA, error) {
	if f.x == nil {
		return nil, errAssignment
	}
	t := f.tree
	state := t.States(&pdfa.PDFA{Initial: chosen(a, f.x[0]), Next: f.y.table(a, f.k)})
	if m, err := t.Quotient(state); !errors.Is(err, sample.ErrNoOrder) {
		return m, err
	}
	// The clauses over z hold for all classes, so some word must end outside its z.
	before := f.covered
	for v, c := range t.Class {
		if c == sample.NoClass || f.x[v] != nil || f.added.Test(uint(v)) || holds(a, f.z[c][state[v]]) {
			continue
		}
		f.addWord(sample.Node(v))
		if f.err != nil || f.refuted || f.covered-before >= batch(before) {
			return nil, f.err
		}
	}
	if f.covered == before {
		return nil, errAssignment
	}
	return nil, nil
}

// RefineContext is Refine under ctx, in place of the context that the formula was begun with.
func (f *Formula) RefineContext(ctx context.Context, a sat.Assignment) (*pdfa.PDFA, error) {
	defer func(original context.Context) { f.ctx = original }(f.ctx)
	f.ctx = ctx
	return f.Refine(a)
}

// A Refiner is a formula that grows by counterexamples.
type Refiner interface {
	// Refine returns the model that a satisfying assignment stands for, or adds
	// clauses that the assignment breaks and returns nil.
	Refine(sat.Assignment) (*pdfa.PDFA, error)
}

// batch returns how many counterexamples to add to a formula that has n. With fewer there are more
// rounds, in each of which an external solver starts afresh. With more, the formula grows larger than it must.
func batch(n int) int { return max(4, n/4) }

// Solve alternates between a formula and the solver that receives its clauses.
// If it returns neither a model nor an error, the formula is unsatisfiable.
func Solve(ctx context.Context, f Refiner, solver sat.Solver) (*pdfa.PDFA, error) {
	for {
		a, satisfiable, err := solver.Solve(ctx)
		if err != nil || !satisfiable {
			return nil, err
		}
		if m, err := f.Refine(a); m != nil || err != nil {
			return m, err
		}
	}
}
