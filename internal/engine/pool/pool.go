// Package pool chooses which pairs of recorded runs to ask about. The field calls
// this pool-based active learning. A batch has two kinds of pair.
//
// Most are pairs on which a committee of fitted models disagrees (query by committee, in
// committee.go). But a goal that no answer has shown yet is in no model, and so causes no
// disagreement. The other pairs therefore explore: they compare runs that all models rank
// alike, but that differ in as many conceivable goals as possible (goals.go).
//
// Pairs are picked greedily. Whatever a pair would test counts for less in
// the later ones, and so do its runs, which makes the pairs of a batch vary.
package pool

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Run is an index into the Runs of a sample.
type Run int32

// A Pair is a question.
type Pair struct {
	Left, Right Run
	Explores    bool   // it was not chosen for a disagreement
	Votes       [4]int // the members' answers, by relation
}

// An answer is a comparison of two of the Runs.
type answer struct {
	left, right Run
	relation    pdfa.Relation
}

// A criterion says how much there is to learn from a pair.
type criterion interface {
	gain(left, right Run) float64
	discount(left, right Run) // the pair will be asked, so what it tests is worth less from now on
}

// A chooser holds what the pairs of a batch have in common.
type chooser struct {
	runs      []sample.Run
	asked     map[[2]Run]bool // both ways round
	freshness []float64       // by run: the factor on the gain of its pairs
	rng       *rand.Rand
}

const (
	// exploringEvery is the distance between exploring pairs in a batch. With more of them, a goal
	// that has been seen is slow to be pinned down. With fewer, a second goal stays hidden for longer.
	exploringEvery = 4

	// The same while the committee is Trivial, or its Disagreement is below settled. Its disputes
	// are then mostly about noise, but they are also how the first hint of a goal is followed up.
	exploringEveryOther = 2
	settled             = 0.05

	// The factors on a run's freshness for each answer that names it, and for each pair of the batch. If they
	// are near 0, a wrong answer about a telling run is never checked. If they are near 1, a few such runs fill the
	// batch, although only new runs can refute the models that nobody has fitted yet.
	answeredFactor, chosenFactor = 0.8, 0.3

	// mostCandidates bounds the runs that are tried as a partner, and so the time for a pair.
	mostCandidates = 4000
)

// Choose returns count pairs of s.Runs that no comparison of s names, or all if there are fewer.
// If ctx ends, the error is the cause.
func Choose(ctx context.Context, s *sample.Sample, c *Committee, count int, rng *rand.Rand) (pairs []Pair, err error) {
	answers := answersOf(s)
	ch := &chooser{runs: s.Runs, asked: map[[2]Run]bool{}, freshness: slices.Repeat([]float64{1}, len(s.Runs)), rng: rng}
	for _, a := range answers {
		ch.note(a.left, a.right, answeredFactor)
	}
	candidates := ch.shuffled()
	candidates = candidates[:min(len(candidates), mostCandidates)]
	hidden, err := newGoals(ctx, s, c, answers, candidates, rng)
	if err != nil {
		return nil, err
	}
	disputes, groups := newDisputes(c), newRota(c.alike(candidates))
	every := exploringEvery
	if c.Trivial || c.Disagreement() < settled {
		every = exploringEveryOther
	}
	for len(pairs) < count {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		var pair Pair
		found := false
		if (len(pairs)+1)%every != 0 {
			pair, found = ch.best(disputes, candidates)
		}
		if !found {
			pair, found = ch.explore(hidden, groups)
		}
		if !found {
			break
		}
		ch.note(pair.Left, pair.Right, chosenFactor)
		disputes.discount(pair.Left, pair.Right)
		hidden.discount(pair.Left, pair.Right)
		if rng.IntN(2) == 0 { // the side must not tell a participant which run is expected to win
			pair.Left, pair.Right = pair.Right, pair.Left
		}
		pair.Votes = c.votes(pair.Left, pair.Right)
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

// answersOf returns the comparisons whose ids are those of two of the Runs.
func answersOf(s *sample.Sample) (answers []answer) {
	byID := make(map[string]Run, len(s.Runs))
	for i, run := range s.Runs {
		byID[run.ID] = Run(i)
	}
	for i, ids := range s.IDs {
		left, hasLeft := byID[ids[0]]
		right, hasRight := byID[ids[1]]
		if hasLeft && hasRight && constraint.Paired(s) {
			answers = append(answers, answer{left, right, s.Comparisons[i].Relation})
		}
	}
	return answers
}

func (ch *chooser) note(left, right Run, factor float64) {
	ch.asked[[2]Run{left, right}], ch.asked[[2]Run{right, left}] = true, true
	ch.freshness[left] *= factor
	ch.freshness[right] *= factor
}

// shuffled returns all runs in random order.
func (ch *chooser) shuffled() []Run {
	runs := make([]Run, len(ch.runs))
	for i, run := range ch.rng.Perm(len(runs)) {
		runs[i] = Run(run)
	}
	return runs
}

// best looks for the new pair of candidates with the highest gain, and reports whether it has found one with any.
// It does not try all pairs: from a random run it goes to that run's best partner, and so on (coordinate ascent).
func (ch *chooser) best(by criterion, candidates []Run) (pair Pair, found bool) {
	const steps = 3 // a fourth seldom changes the pair
	from := candidates[ch.rng.IntN(len(candidates))]
	for range steps {
		partner, most := from, 0.0
		for _, run := range candidates {
			if gain := by.gain(from, run) * ch.freshness[run]; gain > most && !ch.asked[[2]Run{from, run}] {
				partner, most = run, gain
			}
		}
		if partner == from {
			break
		}
		pair, found = Pair{Left: from, Right: partner}, true
		from = partner
	}
	return pair, found
}

// explore returns a pair within the group whose turn it is. Once no group has a new pair, any will do.
func (ch *chooser) explore(by criterion, groups *rota) (pair Pair, found bool) {
	for !found && len(groups.groups) > 0 {
		turn := groups.next()
		if pair, found = ch.best(by, groups.groups[turn]); !found {
			groups.drop(turn)
		}
	}
	if !found {
		pair, found = ch.anyNew()
	}
	pair.Explores = true
	return pair, found
}

// anyNew returns a new pair of the least used runs. It has two different words unless no such pair is left.
func (ch *chooser) anyNew() (pair Pair, found bool) {
	runs := ch.shuffled()
	slices.SortStableFunc(runs, func(u, v Run) int { return cmp.Compare(ch.freshness[v], ch.freshness[u]) })
	for j, right := range runs {
		for _, left := range runs[:j] {
			if ch.asked[[2]Run{left, right}] {
				continue
			}
			pair, found = Pair{Left: left, Right: right}, true
			if !slices.Equal(ch.runs[left].Word, ch.runs[right].Word) {
				return pair, true
			}
		}
	}
	return pair, found
}

// A rota gives groups of runs turns in proportion to the square roots of their sizes. In proportion to the
// sizes, the few runs that seem to succeed would never be checked. With equal shares, tiny groups would take most turns.
type rota struct {
	groups [][]Run
	turns  []float64 // that each has had
}

func newRota(groups [][]Run) *rota { return &rota{groups, make([]float64, len(groups))} }

func (r *rota) next() (turn int) {
	claim := func(i int) float64 {
		return math.Sqrt(float64(len(r.groups[i]))) / (2*r.turns[i] + 1)
	}
	for i := range r.groups {
		if claim(i) > claim(turn) {
			turn = i
		}
	}
	r.turns[turn]++
	return turn
}

func (r *rota) drop(i int) {
	r.groups, r.turns = slices.Delete(r.groups, i, i+1), slices.Delete(r.turns, i, i+1)
}
