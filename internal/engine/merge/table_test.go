package merge

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
	"github.com/mcpdfa/mcpdfa/internal/engine/table"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
	"github.com/mcpdfa/mcpdfa/verify"
)

// drawn returns a sample with so many states at most. Successive seeds cycle through
// labels, scarce comparisons, only >, and ranks of their own for up to 255 words.
func drawn(t *testing.T, seed uint64, states int) *sample.Sample {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 5))
	shape := generate.Shape{States: states, Ranks: min(states, 2+rng.IntN(5)), Symbols: []int{2, 2, 3, 5, 11}[rng.IntN(5)]}
	opts := generate.Options{Seed: seed, Words: 20 + rng.IntN(100), Comparisons: 1 + rng.IntN(2), Stop: 0.2, MaxLength: 12}
	switch seed % 4 {
	case 0:
		shape.DFA, shape.Ranks, opts.Labelled = true, 2, true
	case 2:
		opts.StrictOnly, opts.Comparisons = true, 4
	case 3:
		opts.StrictOnly, opts.Comparisons, opts.Words, shape.Ranks = true, 6, 120+rng.IntN(136), states
	}
	m, err := generate.Automaton(shape, seed)
	if err != nil {
		t.Fatal(err)
	}
	s, err := generate.Sample(t.Context(), m, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// A table must accept just the moves that a folded tree does, and never screen one of those out.
func TestTableAndTreeAgreeOnEveryMove(t *testing.T) {
	var accepted, refused, highest int
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 7))
		s, k := drawn(t, seed, 3+rng.IntN(20)), []int{5, 16, 17, table.MaxStates}[rng.IntN(4)]
		tab := swept.searcher(t, s, 1).newWalker(t.Context(), k, false)
		tree := foldedTree.searcher(t, s, 1).newWalker(t.Context(), k, false)
		for range 150 {
			blues := len(tab.Blues())
			if want := len(tree.Blues()); blues != want {
				t.Fatalf("seed %d: %d blue transitions, want %d", seed, blues, want)
			}
			var viable []move
			if blues > 0 {
				viable = agreedMoves(t, tab, tree, rng.IntN(blues))
				accepted += len(viable)
				refused += min(tab.States()+1, tab.k) - len(viable)
			}
			if len(viable) == 0 || rng.IntN(30) == 0 {
				depth := max(len(tree.folded.before)-1-rng.IntN(4), 0)
				tab.Back(depth)
				tree.Back(depth)
				continue
			}
			m := viable[rng.IntN(len(viable))]
			if !tab.Play(m) || !tree.Play(m) {
				t.Fatalf("seed %d: %v fails the second time", seed, m)
			}
			highest = max(highest, tab.States())
		}
	}
	if accepted < 10_000 || refused < 10_000 || highest != table.MaxStates {
		t.Errorf("too weak a test: %d moves accepted, %d refused, at most %d states", accepted, refused, highest)
	}
}

// agreedMoves tries every target of the table's i-th blue transition on both, and returns those that hold.
func agreedMoves(t *testing.T, tab, tree *walker, i int) (viable []move) {
	t.Helper()
	moves, blue := tab.appendMoves(nil, i)
	offered := map[move]bool{}
	for _, m := range moves {
		offered[m] = true
	}
	depth := len(tree.folded.before)
	for to := range pdfa.State(min(tab.States()+1, tab.k)) {
		m := move{Transition: blue, To: to}
		got, want := tab.Play(m), tree.Play(m)
		if got != want || want && !offered[m] {
			t.Fatalf("%v: offered %v and played %v, want %v", m, offered[m], got, want)
		}
		if want {
			viable = append(viable, m)
		}
		tab.Back(depth)
		tree.Back(depth)
	}
	return viable
}

// Beyond the reach of brute force, the two must list the same models of the least size.
func TestTableAndTreeListTheSameModels(t *testing.T) {
	compared := 0
	for seed := range uint64(40) {
		s := drawn(t, seed, 4+int(seed%3))
		tab, tree := swept.searcher(t, s, 2), foldedTree.searcher(t, s, 1)
		k, models := leastSize(t, tab, 3*pace.Millisecond)
		if models == 0 || models > 200 {
			continue
		}
		compared++
		got, want := listed(t, tab, k, []subtree{{}}, map[string]int{}), listed(t, tree, k, []subtree{{}}, map[string]int{})
		if !maps.Equal(got, want) {
			t.Errorf("seed %d: %d models of %d states, want %d", seed, len(got), k, len(want))
		}
	}
	if compared < 15 {
		t.Errorf("only %d samples were compared", compared)
	}
}

// leastSize returns the first size that the search does not refute within the
// work, and the number of its models, which is 0 if the work ran out.
func leastSize(t *testing.T, s *Searcher, work pace.Work) (k, models int) {
	ctx, cancel := pace.Limited(t.Context(), work, pace.ErrUnwanted)
	defer cancel()
	for models == 0 {
		k++
		err := s.Each(ctx, k, func(*pdfa.PDFA) bool {
			models++
			return models < 1000
		})
		if err != nil {
			return k, 0
		}
	}
	return k, models
}

func TestBothCheckersAcceptTheTablesProofs(t *testing.T) {
	dir, written := t.TempDir(), 0
	for seed := range effort.Pick[uint64](8, 24) {
		s := drawn(t, seed, 5+int(seed%20))
		searcher := swept.searcher(t, s, 3)
		k, _ := leastSize(t, searcher, pace.Millisecond)
		certificate := prove(t, searcher, k-1)
		proved, err := verify.Certificate(t.Context(), s, bytes.NewReader(certificate), verify.CertificateOptions{})
		if err != nil || proved.MaxStates != k-1 {
			t.Fatalf("seed %d: %+v for %d states: %v", seed, proved, k-1, err)
		}
		if bytes.Count(certificate, []byte("\n")) > 60 { // Python would take seconds
			continue
		}
		var content bytes.Buffer
		name := filepath.Join(dir, strconv.Itoa(written))
		written++
		err = format.Write(&content, s, format.JSONLines)
		if err := errors.Join(err, os.WriteFile(name+".jsonl", content.Bytes(), 0o666), os.WriteFile(name+".cert", certificate, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	fixture.Need(t, "python3")
	cmd := exec.Command("python3", "-B", "-c", fmt.Sprintf(`from check_certificate import judge
for i in range(%d): print(judge(f"{i}.jsonl", f"{i}.cert")[0])`, written))
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "PYTHONPATH="+fixture.Path(t, "../scripts"))
	if output, err := cmd.CombinedOutput(); err != nil || written < 5 || string(output) != strings.Repeat("0\n", written) {
		t.Errorf("Python on %d certificates: %v\n%s", written, err, output)
	}
}

func prove(t *testing.T, s *Searcher, k int) []byte {
	t.Helper()
	draft := proof.New(k, s.tree.Sample.Alphabet)
	defer draft.Close()
	var certificate bytes.Buffer
	m, err := s.Prove(t.Context(), draft)
	if err := errors.Join(err, draft.Write(t.Context(), &certificate)); err != nil || m != nil {
		t.Fatalf("%d states: got %v, %v", k, m, err)
	}
	return certificate.Bytes()
}

// cycle returns a sample whose least model is a cycle of so many states.
func cycle(states int) *sample.Sample {
	var b sample.Builder
	for n := range 3*states + 1 {
		b.Label(b.Word(strings.Split(strings.Repeat("a", n), "")...), n%states == 0, 0)
	}
	return b.Sample()
}

func TestSizesAroundTheWidthsOfARow(t *testing.T) {
	for _, states := range []int{15, 16, 17, 18, 31, 32, 33, 34, 70} {
		s := swept.searcher(t, cycle(states), 1)
		below, errBelow := s.Decide(t.Context(), states-1)
		m, err := s.Decide(t.Context(), states)
		if err := errors.Join(errBelow, err); err != nil || below != nil || m == nil || m.States() != states {
			t.Errorf("got %v below %d states and %v at it: %v", below, states, m, err)
		}
	}
}

// Each word is a class, better than b if its number is odd and else worse. That takes three states.
func TestClassesAroundTheBlocksOfAnOrder(t *testing.T) {
	for _, classes := range []int{63, 64, 65, 127, 128, 129, 191, 192, 254, 255, 256} {
		var b sample.Builder
		for n := range classes - 1 {
			word := b.Word(strings.Split(strconv.FormatInt(int64(n), 2), "")...)
			b.Compare(word, []pdfa.Relation{pdfa.Worse, pdfa.Better}[n%2], b.Word("b"), 0)
		}
		s := searcher(t, b.Sample(), 1)
		if tabled := usesTable(t, s, 3); tabled != (classes < 256) {
			t.Errorf("%d classes: a table is used: %v", classes, tabled)
		}
		below, errBelow := s.Decide(t.Context(), 2)
		m, err := s.Decide(t.Context(), 3)
		if err := errors.Join(errBelow, err); err != nil || below != nil || m == nil || verify.Consistent(s.tree.Sample, m) != nil {
			t.Errorf("%d classes: got %v and %v: %v", classes, below, m, err)
		}
	}
}

func usesTable(t *testing.T, s *Searcher, k int) bool {
	s.hard.Store(true)
	return s.newWalker(t.Context(), k, false).folded == nil
}

func TestTablesAreChosenForFewSuffixes(t *testing.T) {
	for name, want := range map[string]bool{"few-1.pref": true, "strict-1.pref": true, "sparse-1.txt": true, "dense-1.txt": false} {
		if got := usesTable(t, searcher(t, fixture.Sample(t, "frontier/"+name), 1), 12); got != want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

// The split must be the same in every process, so it is pinned here for all processors.
// A searcher that has decided easy sizes by folding must come to it too.
func TestTheSplitDependsOnlyOnTheSample(t *testing.T) {
	for name, want := range map[string]Split{"few-1.pref": 0x6b7bb06e979a7df3, "wide-3.pref": 0x2f1bf7e1d122d9ea} {
		s, k := searcher(t, fixture.Sample(t, "samples/"+name), 1), 13
		if _, err := s.Decide(t.Context(), 2); err != nil {
			t.Fatal(err)
		}
		if _, got, err := s.shardSubtrees(t.Context(), k, Shard{1, 2}, nil); err != nil || got != want {
			t.Errorf("%s: got %#x, %v", name, got, err)
		}
	}
}

func TestATableOutOfMemoryIsNoRefutation(t *testing.T) {
	account := memory.New(1 << 20)
	s, err := New(fixture.Tree(t, fixture.Sample(t, "frontier/few-1.pref")), Options{Memory: account})
	if err != nil {
		t.Fatal(err)
	}
	s.hard.Store(true)
	if err := account.Draw(account.Room() - 100); err != nil {
		t.Fatal(err)
	}
	if _, err := s.Decide(t.Context(), 9); !errors.Is(err, pace.ErrMemory) || account.Room() != 100 {
		t.Errorf("got %v, with %d bytes of room left", err, account.Room())
	}
}
