package pdfa_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

func rewardMachine(t *testing.T, m *pdfa.PDFA) (machine string, warned bool) {
	t.Helper()
	var out strings.Builder
	if err := (&pdfa.File{Model: m}).WriteRewardMachine(&out, func(error) { warned = true }); err != nil {
		t.Fatal(err)
	}
	return out.String(), warned
}

var machineLine = regexp.MustCompile(`(?m)^\((\d+),(\d+),'(.*)',ConstantRewardFunction\((-?\d+)\)\)$`)

// machineSteps returns "target reward" for each line of a state that holds in a string of events.
func machineSteps(machine string, q pdfa.State, events string) (steps []string) {
	fails := func(literal string) bool {
		name, negated := strings.CutPrefix(literal, "!")
		return negated == (name == "True" || strings.Contains(events, name))
	}
	holds := func(term string) bool { return !slices.ContainsFunc(strings.Split(term, "&"), fails) }
	for _, line := range machineLine.FindAllStringSubmatch(machine, -1) {
		if line[1] == fmt.Sprint(q) && slices.ContainsFunc(strings.Split(line[3], "|"), holds) {
			steps = append(steps, line[2]+" "+line[4])
		}
	}
	return steps
}

func TestRewardMachineTakesOneLineOnEverySetAndPaysTheGainInRank(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		m := randomGuarded(rng).TotallyOrdered()
		machine, _ := rewardMachine(t, m)
		order, worth := m.Order(), make([]int, m.Ranks)
		for r := range pdfa.Rank(m.Ranks) {
			for s := range pdfa.Rank(m.Ranks) {
				if order.Relate(r, s) == pdfa.Better {
					worth[r]++
				}
			}
		}
		for q := range pdfa.State(m.States()) {
			for step := range pdfa.Set(1) << len(m.Guards.Propositions) {
				to, events := m.Guards.Next(q, step), strings.Join(step.Names(m.Guards.Propositions), "")
				want := fmt.Sprint(to, " ", worth[m.Rank[to]]-worth[m.Rank[q]])
				if got := machineSteps(machine, q, events); !slices.Equal(got, []string{want}) {
					t.Fatalf("state %d on %q: got %q, want %q, in\n%s", q, events, got, want, machine)
				}
			}
		}
	}
}

// reaching returns the DFA that accepts once it has read the first of the symbols.
func reaching(alphabet ...string) *pdfa.PDFA {
	next := [][]pdfa.State{make([]pdfa.State, len(alphabet)), slices.Repeat([]pdfa.State{1}, len(alphabet))}
	next[0][0] = 1
	return pdfa.NewDFA(alphabet, 0, next, []bool{false, true})
}

func TestRewardMachineFormulas(t *testing.T) {
	for _, c := range []struct {
		alphabet      []string
		move, renamed string
	}{
		{[]string{"key", "door"}, `key`, ""},
		{[]string{"∅", "a", "b"}, `!a&!b`, ""},
		{[]string{"{a,b}", "{a}", "{b}", "∅"}, `a&b`, ""},
		{[]string{"'),x(\"\\\n#é😀"}, `\'),x(\"\\\n#\u00e9\U0001f600`, ""},
		{[]string{"key", "monkey"}, `a`, `{'key': 'a', 'monkey': 'b'}`},
		{[]string{"{key}", "{monkey}", "{key,monkey}", "{}"}, `a&!b`, `{'key': 'a', 'monkey': 'b'}`},
		{[]string{"tea", "plant", "e_", "ear"}, `d`, `{'e_': 'a', 'ear': 'b', 'plant': 'c', 'tea': 'd'}`},
		{[]string{"o d", "go", "door"}, `c`, `{'door': 'a', 'go': 'b', 'o d': 'c'}`},
		{[]string{"x&y"}, `a`, `{'x&y': 'a'}`},
		{[]string{"x|\n"}, `a`, `{'x|\n': 'a'}`},
		{[]string{"!x"}, `a`, `{'!x': 'a'}`},
		{[]string{"True"}, `a`, `{'True': 'a'}`},
		{[]string{"False"}, `a`, `{'False': 'a'}`},
	} {
		want := "0 # initial state"
		if c.renamed != "" {
			want += "; renamed: " + c.renamed
		}
		want += "\n[] # terminal states\n(0,1,'" + c.move + "',ConstantRewardFunction(1))\n"
		if got, warned := rewardMachine(t, reaching(c.alphabet...)); !strings.HasPrefix(got, want) || warned != (c.renamed != "") {
			t.Errorf("%q: warned %v, and wrote\n%s\nwant\n%s", c.alphabet, warned, got, want)
		}
	}
}

func TestRewardMachineHeedsNamesThatNoEdgeAsksAbout(t *testing.T) {
	machine, _ := rewardMachine(t, reaching("{key}", "{monkey}", "{}"))
	if !strings.Contains(machine, "renamed: {'key': 'a'}\n") {
		t.Error(machine)
	}
}

func TestRewardMachineOfManyPropositions(t *testing.T) {
	// Thirty pairs, of which any one will do, have a negation of a billion terms.
	m := reaching("p0")
	m.Guards = &pdfa.Guards{Edges: [][]pdfa.Edge{{{To: 1}}, nil}}
	for i := range 30 {
		m.Guards.Propositions = append(m.Guards.Propositions, fmt.Sprint("p", 2*i), fmt.Sprint("p", 2*i+1))
		m.Guards.Edges[0][0].When = append(m.Guards.Edges[0][0].When, pdfa.Term{True: 3 << (2 * i)})
	}
	machine, _ := rewardMachine(t, m.Over(m.Alphabet, nil))
	for events, want := range map[string]string{"<10><11>": "1 1", "<1><10><21>": "0 0"} {
		if got := machineSteps(machine, 0, events); len(got) == 0 || got[0] != want {
			t.Errorf("%s: got %q, want %q first", events, got, want)
		}
	}
}

func TestRewardMachineIsRefused(t *testing.T) {
	if err := (&pdfa.File{Model: generate.Garden()}).WriteRewardMachine(io.Discard, nil); !errors.Is(err, pdfa.ErrPartialOrder) {
		t.Errorf("a partial order: %v", err)
	}
	if err := (&pdfa.File{Model: reaching("{a,b}", "{b,a}")}).WriteRewardMachine(io.Discard, nil); err == nil {
		t.Error("one set has two targets")
	}
}
