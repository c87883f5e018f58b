package cube

import (
	"math/rand/v2"
	"slices"
	"testing"
)

const variables = 6

// randomFunction labels some of the points by a few random rules, of which the first that holds counts.
func randomFunction(rng *rand.Rand) (points []Point) {
	rules, share := randomRules(rng, rng.IntN(8)), rng.Float64()*1.5
	for at := range Bits(1 << variables) {
		if rng.Float64() < share {
			points = append(points, Point{at, labelOf(rules, at)})
		}
	}
	return points
}

func randomRules(rng *rand.Rand, n int) (rules []Rule) {
	for range n {
		asked, values := Bits(rng.IntN(1<<variables)), Bits(rng.Uint64())
		rules = append(rules, Rule{Cube{asked & values, asked &^ values}, Label(1 + rng.IntN(3))})
	}
	return rules
}

func labelOf(rules []Rule, at Bits) Label {
	for _, r := range rules {
		if r.Holds(at) {
			return r.Label
		}
	}
	return 0
}

func conflicting(rules []Rule) bool {
	for at := range Bits(1 << variables) {
		if slices.ContainsFunc(rules, func(r Rule) bool { return r.Holds(at) && r.Label != labelOf(rules, at) }) {
			return true
		}
	}
	return false
}

func correct(rules []Rule, points []Point) bool {
	return !conflicting(rules) && !slices.ContainsFunc(points, func(p Point) bool { return labelOf(rules, p.At) != p.Label })
}

func TestCoverIsCorrectPrimeAndIrredundant(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		points := randomFunction(rng)
		rules := Cover(points, 0)
		if !correct(rules, points) {
			t.Fatalf("%v do not cover %v", rules, points)
		}
		for i, r := range rules {
			if correct(slices.Delete(slices.Clone(rules), i, i+1), points) {
				t.Fatalf("rule %d of %v is needless", i, rules)
			}
			for v := range r.variables().each() {
				shorter := slices.Clone(rules)
				shorter[i].Cube = Cube{r.True &^ (1 << v), r.False &^ (1 << v)}
				if correct(shorter, points) {
					t.Fatalf("rule %d of %v does not need variable %d", i, rules, v)
				}
			}
		}
	}
}

func TestSupportDecidesAndHasNothingSpare(t *testing.T) {
	suffices := func(support Bits, functions [][]Point) bool {
		for _, points := range functions {
			for _, p := range points {
				if slices.ContainsFunc(points, func(q Point) bool { return (p.At^q.At)&support == 0 && p.Label != q.Label }) {
					return false
				}
			}
		}
		return true
	}
	rng := rand.New(rand.NewPCG(2, 1))
	for range 300 {
		functions := [][]Point{randomFunction(rng), randomFunction(rng)}
		support := Support(functions)
		if !suffices(support, functions) {
			t.Fatalf("%b does not decide %v", support, functions)
		}
		for v := range support.each() {
			if suffices(support&^(1<<v), functions) {
				t.Fatalf("%b does not need variable %d", support, v)
			}
		}
	}
}

func TestIndexAndOutsideAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for range 500 {
		rules := Cover(randomFunction(rng), Label(-rng.IntN(2)))
		rules = append(rules, randomRules(rng, rng.IntN(2))...)
		index, within := NewIndex(rules), randomRules(rng, 1)[0].Cube
		_, _, conflict := index.Conflict()
		if conflict != conflicting(rules) {
			t.Fatalf("conflict is %v for %v", conflict, rules)
		}
		free := func(at Bits) bool {
			return within.Holds(at) && !slices.ContainsFunc(rules, func(r Rule) bool { return r.Holds(at) })
		}
		exists := false
		for at := range Bits(1 << variables) {
			exists = exists || free(at)
			if !conflict && index.Label(at, 0) != labelOf(rules, at) {
				t.Fatalf("the index of %v is wrong at %b", rules, at)
			}
		}
		if at, found := Outside(within, rules); found != exists || found && !free(at) {
			t.Fatalf("Outside(%v, %v) = %b, %v", within, rules, at, found)
		}
	}
}
