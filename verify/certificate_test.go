package verify_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
	"github.com/mcpdfa/mcpdfa/verify"
)

// The exit codes of both checkers.
const (
	holds = iota
	flawed
	unreadable
)

func header(k int, alphabet ...string) string {
	names, _ := json.Marshal(append([]string{}, alphabet...))
	return fmt.Sprintf(`{"format": "pdfa-refutation", "version": 1, "max_states": %d, "alphabet": %s}`+"\n", k, names)
}

// A trial is a sample and a certificate, with what package verify made of them.
type trial struct {
	sample      *sample.Sample
	certificate string
	code        int
	proved      verify.Refutation
	err         error
}

func try(t testing.TB, s *sample.Sample, certificate string) trial {
	proved, err := verify.Certificate(t.Context(), s, strings.NewReader(certificate), verify.CertificateOptions{Jobs: 2})
	code := unreadable
	if err == nil {
		code = holds
	} else if errors.As(err, new(*verify.Flaw)) {
		code = flawed
	}
	return trial{s, certificate, code, proved, err}
}

// compareWithPython demands the same verdicts, on the same lines, of the second checker.
func compareWithPython(t *testing.T, trials []trial) {
	fixture.Need(t, "python3")
	dir := t.TempDir()
	for i, tr := range trials {
		var content bytes.Buffer
		name := filepath.Join(dir, fmt.Sprint(i))
		if err := errors.Join(format.Write(&content, tr.sample, format.JSONLines),
			os.WriteFile(name+".jsonl", content.Bytes(), 0o666), os.WriteFile(name+".cert", []byte(tr.certificate), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.Command("python3", "-B", "-c", fmt.Sprintf(`from check_certificate import judge
for i in range(%d): print(*judge(f"{i}.jsonl", f"{i}.cert"))`, len(trials)))
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "PYTHONPATH="+fixture.Path(t, "../scripts"))
	output, err := cmd.CombinedOutput()
	verdicts := slices.Collect(strings.Lines(string(output)))
	if err != nil || len(verdicts) != len(trials) {
		t.Fatalf("%v\n%s", err, output)
	}
	for i, tr := range trials {
		want := fmt.Sprint(tr.code, " ")
		if flaw, ok := errors.AsType[*verify.Flaw](tr.err); ok && !strings.Contains(flaw.Reason, "ends before") {
			want += fmt.Sprintf("Not certified: line %d:", flaw.Line)
		}
		if !strings.HasPrefix(verdicts[i], want) {
			t.Errorf("%v, but Python says %s%+v\n%.500q", tr.err, verdicts[i], tr.sample, tr.certificate)
		}
	}
}

// A prover writes certificates from the definition. It splits at random, on
// transitions that no word takes too, and lists some cases that it need not.
type prover struct {
	*sample.Sample
	k     int
	rng   *rand.Rand
	steps []string
}

type partialTable map[[2]int]int

func (p *prover) contradictory(table partialTable) bool {
	var b sample.Builder
	place := func(id sample.WordID) sample.WordID {
		state, rest := 0, p.Words[id]
		for ; len(rest) > 0; rest = rest[1:] {
			next, ok := table[[2]int{state, int(rest[0])}]
			if !ok {
				break
			}
			state = next
		}
		return b.Word(fmt.Sprint(state, rest))
	}
	for _, c := range p.Comparisons {
		b.Compare(place(c.Left), c.Relation, place(c.Right), 0)
	}
	for _, l := range p.Labels {
		b.Label(place(l.Word), l.Accepted, 0)
	}
	_, err := b.Sample().Classes()
	return err != nil
}

// refute reports false if the table can be completed to a model.
func (p *prover) refute(table partialTable, states int) bool {
	slots := p.rng.Perm(states * len(p.Alphabet))
	slots = slices.DeleteFunc(slots, func(i int) bool { _, filled := table[[2]int{i % states, i / states}]; return filled })
	if len(slots) == 0 {
		return false
	}
	open := [2]int{slots[0] % states, slots[0] / states}
	with := func(target int) partialTable {
		extended := maps.Clone(table)
		extended[open] = target
		return extended
	}
	listed := slices.DeleteFunc(p.rng.Perm(min(states+1, p.k)), func(target int) bool {
		return p.contradictory(with(target)) && (len(slots) == 1 || p.rng.IntN(8) > 0)
	})
	p.steps = append(p.steps, strings.Trim(fmt.Sprint(append(open[:], listed...)), "[]")+"\n")
	return !slices.ContainsFunc(listed, func(target int) bool { return !p.refute(with(target), max(states, target+1)) })
}

// damage changes, drops, adds or cuts off steps.
func damage(rng *rand.Rand, steps []string) []string {
	steps, i := slices.Clone(steps), rng.IntN(len(steps))
	numbers := strings.Fields(steps[i])
	switch rng.IntN(7) {
	case 0:
		numbers[rng.IntN(len(numbers))] = fmt.Sprint(rng.IntN(4))
	case 1:
		numbers = append(numbers, fmt.Sprint(rng.IntN(4)))
	case 2:
		numbers = numbers[:len(numbers)-1]
	case 3:
		return slices.Delete(steps, i, i+1)
	case 4:
		return slices.Insert(steps, rng.IntN(len(steps)+1), steps[i])
	case 5:
		return steps[:i]
	case 6:
		return append(steps[:i], numbers[0]+" "+numbers[1]+"\n")
	}
	steps[i] = strings.Join(numbers, " ") + "\n"
	return steps
}

func TestCertificatesAgainstBruteForce(t *testing.T) {
	var trials []trial
	var byCode [3]int
	for seed := range effort.Pick(60, 250) {
		s, rng := brute.Tiny(seed), rand.New(rand.NewPCG(uint64(seed), 1))
		minimum := brute.Minimum(s)
		p := &prover{Sample: s, k: min(minimum-1, 3), rng: rng}
		if p.k == 0 {
			continue
		}
		if !p.refute(partialTable{}, 1) {
			t.Fatalf("seed %d: no proof", seed)
		}
		head, body := header(p.k, s.Alphabet...), strings.Join(p.steps, "")
		whole := try(t, s, head+body)
		if whole.err != nil || whole.proved != (verify.Refutation{MaxStates: p.k, Steps: int64(len(p.steps))}) {
			t.Fatalf("seed %d: %+v", seed, whole)
		}
		part := s.Filter(func(int) bool { return rng.IntN(4) > 0 })
		changed := []trial{try(t, part, head+body), try(t, s, header(p.k+1, s.Alphabet...)+body)}
		for range 6 {
			changed = append(changed, try(t, s, header(p.k+rng.IntN(4)/3, s.Alphabet...)+strings.Join(damage(rng, p.steps), "")))
		}
		minima := map[*sample.Sample]int{s: minimum, part: brute.Minimum(part)}
		for _, tr := range changed {
			byCode[tr.code]++
			if tr.code == holds && minima[tr.sample] <= min(tr.proved.MaxStates, brute.Reach(s)) {
				t.Fatalf("seed %d: a size that has a model was refuted: %+v", seed, tr)
			}
		}
		trials = append(append(trials, whole), changed...)
	}
	if slices.Min(byCode[:]) < 10 {
		t.Errorf("some verdict is hardly tested: %v", byCode)
	}
	compareWithPython(t, trials)
}

// rated gives some short words scores or classes at random, and weights.
func rated(rng *rand.Rand) *sample.Sample {
	var b sample.Builder
	b.Declare("a", "b")
	ratings := sample.Ratings{Values: []string{"3", "2.5", "-1"}, Ordered: rng.IntN(2) == 0}
	for _, n := range rng.Perm(15)[:7] {
		word := strings.NewReplacer("0", "a", "1", "b").Replace(fmt.Sprintf("%b", n+1)[1:])
		ratings.Rows = append(ratings.Rows, sample.Rating{Word: b.Word(strings.Split(word, "")...), Value: sample.Value(rng.IntN(3))})
	}
	b.Rate(ratings)
	s := b.Sample()
	s.Weights = slices.Repeat([]float64{0.5}, s.Len())
	return s
}

// The writer's certificates hold for both checkers, and with a raised size for neither.
func TestWrittenCertificates(t *testing.T) {
	var trials []trial
	for seed := range 200 {
		s := brute.Tiny(seed)
		if seed%4 == 0 {
			s = rated(rand.New(rand.NewPCG(uint64(seed), 2)))
		}
		var written strings.Builder
		c, err := mcpdfa.Certify(t.Context(), s, &written, mcpdfa.Options{})
		if errors.As(err, new(*sample.Contradiction)) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		_, steps, _ := strings.Cut(written.String(), "\n")
		whole, raised := try(t, s, written.String()), try(t, s, header(c.Model.States(), s.Alphabet...)+steps)
		trials = append(trials, whole, raised)
		if whole.code != holds || whole.proved.MaxStates != c.Model.States()-1 || raised.code != flawed {
			t.Fatalf("seed %d: %+v, and raised %v", seed, whole, raised.err)
		}
	}
	compareWithPython(t, trials)
}

func zipped(content string) string {
	var file strings.Builder
	w := gzip.NewWriter(&file)
	_, _ = io.WriteString(w, content) // a Builder does not fail
	w.Close()
	return file.String()
}

func TestCertificatesAtTheEdges(t *testing.T) {
	const steps = "0 0 1\n0 1 2\n1 1\n"
	example, good := fixture.Sample(t, "running-example.pref"), header(3, "a", "b")+steps
	parse := func(content string) *sample.Sample { return fixture.Parse(t, content) }
	edit := func(old, replacement string) string { return strings.Replace(good, old, replacement, 1) }
	content, err := os.ReadFile(fixture.Path(t, "running-example.pref"))
	if err != nil {
		t.Fatal(err)
	}
	var trials []trial
	for name, c := range map[string]struct {
		sample      *sample.Sample
		certificate string
		code        int
		message     string
	}{
		"plain":                   {example, good, holds, ""},
		"CRLF and blank lines":    {example, strings.ReplaceAll(good, "\n", "\r\n\r\n"), holds, ""},
		"no last line end":        {example, strings.TrimSpace(good), holds, ""},
		"gzipped":                 {example, zipped(good), holds, ""},
		"two gzip members":        {example, zipped(good[:90]) + zipped(good[90:]), holds, ""},
		"symbols in other order":  {example, header(3, "b", "x", "a") + "0 2 1\n0 0 2\n1 0\n", holds, ""},
		"symbols exchanged":       {example, header(3, "b", "a") + steps, flawed, "not contradictory"},
		"larger sample":           {parse(string(content) + "\n0 > c\nac ~ 0a"), good, holds, ""},
		"symbol not listed":       {parse("a > b"), header(1, "a") + "0 0\n", flawed, `line 2: state 0 may go to state 0 on "a"`},
		"symbol not in sample":    {parse("a > ε"), header(1, "b") + "0 0\n", flawed, "line 2"},
		"useless split":           {parse("a > ε"), header(1, "b", "a") + "0 0 0\n0 1\n", holds, ""},
		"no states":               {example, header(0), holds, ""},
		"no states, but a step":   {example, header(0, "a") + "0 0\n", flawed, "follows the end"},
		"no steps":                {example, header(1, "a"), flawed, "line 2: the certificate ends"},
		"empty sample":            {&sample.Sample{}, header(1, "a") + "0 0\n", flawed, "line 2"},
		"contradictory sample":    {parse("a > b\nb > a"), header(1000, "a") + "0 0\n", holds, ""},
		"contradictory through |": {parse("a > b\nb > c\na | c"), header(9, "x") + "0 0 1\n1 0\n", holds, ""},
		"both labels":             {parse("2 1\n1 0\n0 1 0"), header(1, "0") + "0 0\n", holds, ""},
		"one label":               {parse("2 1\n0 0\n0 1 0"), header(1, "0") + "0 0\n", flawed, "line 2"},
		"word with both labels":   {parse("2 1\n1 1 0\n0 1 0"), header(5, "0") + "0 0\n", holds, ""},
		"raised size":             {example, edit(": 3", ": 4"), flawed, "line 4: state 1 may go to state 3"},
		"lowered size":            {example, edit(": 3", ": 2"), flawed, "line 3: 2 is not a case"},
		"case twice":              {example, edit("0 1 2", "0 1 2 2") + "1 1\n", flawed, "listed twice"},
		"filled transition":       {example, edit("0 1 2", "0 0 2"), flawed, "not open"},
		"state to come":           {example, edit("0 1 2", "2 1 2"), flawed, "no state 2"},
		"no such symbol":          {example, edit("0 1 2", "0 2 2"), flawed, "no symbol 2"},
		"trailing step":           {example, good + "1 1\n", flawed, "line 5"},
		"trailing text":           {example, good + "QED", unreadable, "line 5"},
		"gzip cut short":          {example, zipped(good)[:len(zipped(good))-3], unreadable, "cut short"},
		"text after gzip":         {example, zipped(good) + "that is all, folks", unreadable, "gzip"},
		"empty file":              {example, "", unreadable, "not a certificate"},
		"repeated name":           {example, header(3, "a", "b", "a") + steps, unreadable, `"a" twice`},
		"null name":               {example, edit(`"b"`, `"b", null`), unreadable, "list of strings"},
		"later version":           {example, edit(": 1", ": 2"), unreadable, "version"},
		"negative size":           {example, edit(": 3", ": -3"), unreadable, "max_states"},
		"fractional size":         {example, edit(": 3", ": 3.0"), unreadable, "max_states"},
		"null size":               {example, edit(": 3", ": null"), unreadable, "max_states"},
		"size in capitals":        {example, edit("max_states", "MAX_STATES"), unreadable, "max_states"},
		"huge size":               {example, edit(": 3", ": 4294967299"), unreadable, "max_states"},
		"nested header":           {example, strings.Repeat("[", 100_000), unreadable, "not a certificate"},
		"negative number":         {example, edit("0 1 2", "0 1 -2"), unreadable, "line 3"},
		"huge number":             {example, edit("0 1 2", "0 1 4294967298"), unreadable, "line 3: a number is larger"},
		"one number":              {example, edit("0 1 2", "0"), unreadable, "line 3"},
	} {
		tr := try(t, c.sample, c.certificate)
		trials = append(trials, tr)
		if tr.code != c.code || !strings.Contains(fmt.Sprint(tr.err), c.message) {
			t.Errorf("%s: got %d, %v", name, tr.code, tr.err)
		}
	}
	compareWithPython(t, trials)
}

// everyCase writes a proof that lists all cases down to a depth, so that it spans many batches.
func everyCase(steps []string, depth int) []string {
	if depth == 0 {
		return append(steps, "0 0 1\n", "0 1\n")
	}
	steps = append(steps, fmt.Sprintf("0 %d 0 1\n", 1+depth))
	return everyCase(everyCase(steps, depth-1), depth-1)
}

func TestTheFirstFlawIsNamed(t *testing.T) {
	s, head := fixture.Parse(t, "ε > a\na > b"), header(2, strings.Split("abcdefghijklmn", "")...)
	steps := everyCase(nil, 12)
	if tr := try(t, s, head+strings.Join(steps, "")); tr.err != nil {
		t.Fatal(tr.err)
	}
	// From some step on, every proof stops one step early.
	for _, from := range []int{0, 1020, 2047, 7000} {
		first := from + slices.Index(steps[from:], "0 0 1\n")
		rest := strings.ReplaceAll(strings.Join(steps[first:], ""), "0 0 1\n0 1\n", "0 0\n")
		tr := try(t, s, head+strings.Join(steps[:first], "")+rest+"garbage")
		if flaw, ok := errors.AsType[*verify.Flaw](tr.err); !ok || flaw.Line != int64(first+2) {
			t.Errorf("got %v, want line %d", tr.err, first+2)
		}
	}
}

// With this many groups the order is looked at in parts, and the one | that decides lies in the last.
func TestCertificateForManyClasses(t *testing.T) {
	for relation, want := range map[pdfa.Relation]int{pdfa.Incomparable: holds, pdfa.Better: flawed} {
		var b sample.Builder
		for i := range 5000 {
			b.Compare(b.Word("x", fmt.Sprint(i)), pdfa.Better, b.Word("x", fmt.Sprint(i+1)), 0)
		}
		b.Compare(b.Word("y"), pdfa.Better, b.Word("a"), 0)
		b.Compare(b.Word(), pdfa.Better, b.Word("z"), 0)
		b.Compare(b.Word("y"), relation, b.Word("z"), 0)
		if tr := try(t, b.Sample(), header(1, "a")+"0 0\n"); tr.code != want {
			t.Errorf("y %v z: got %v", relation, tr.err)
		}
	}
}

func TestCertificatesBeyondTheLimits(t *testing.T) {
	var deep strings.Builder
	deep.WriteString(header(1_000_000, "a"))
	for state, targets := 0, "0"; state < 2100; state++ {
		targets = fmt.Sprint(state+1, " ", targets)
		fmt.Fprintln(&deep, state, 0, targets)
	}
	for certificate, want := range map[string]string{deep.String(): "nested too deeply", header(1, "a") + strings.Repeat("0 ", 9<<20): "line 2 is longer"} {
		if tr := try(t, fixture.Parse(t, "a > b"), certificate); tr.code != unreadable || !strings.Contains(tr.err.Error(), want) {
			t.Errorf("got %v, want %q", tr.err, want)
		}
	}
}

func TestAStoppedCheckProvesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	opts := verify.CertificateOptions{Progress: func(int64) { cancel() }}
	if _, err := verify.Certificate(ctx, fixture.Parse(t, "a > b"), strings.NewReader(header(1, "a")+"0 0\n"), opts); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzCertificate(f *testing.F) {
	s, good := fixture.Sample(f, "running-example.pref"), header(3, "a", "b")+"0 0 1\n0 1 2\n1 1\n"
	f.Add(good)
	f.Add(zipped(good))
	f.Add(header(4, "a", "b", "c") + "0 0 1\n0 1 2\n1 1 3\n3 2 0 1 2 3\n3 1 1\n2 0\n")
	f.Fuzz(func(t *testing.T, certificate string) {
		if tr := try(t, s, certificate); tr.err == nil && tr.proved.MaxStates >= 4 {
			t.Errorf("4 states suffice, but %+v", tr.proved)
		}
	})
}
