package mcpdfa_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"testing"
	"time"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// certify returns a result whose certificate has been checked to prove what the result says that it does.
func certify(ctx context.Context, t *testing.T, s *sample.Sample, opts mcpdfa.Options) *mcpdfa.Certified {
	t.Helper()
	var certificate bytes.Buffer
	c, err := mcpdfa.Certify(ctx, s, &certificate, opts)
	if err != nil {
		t.Fatal(err)
	}
	proved, err := verify.Certificate(t.Context(), s, &certificate, verify.CertificateOptions{})
	if err != nil || proved != (verify.Refutation{MaxStates: c.Refuted, Steps: c.Steps}) {
		t.Fatalf("%+v: the check gives %+v, %v", c, proved, err)
	}
	return c
}

func TestCertifyTinySamples(t *testing.T) {
	for seed := range 300 {
		s := brute.Tiny(seed)
		opts := mcpdfa.Options{Engine: []mcpdfa.Engine{mcpdfa.Auto, mcpdfa.SAT, mcpdfa.Search}[seed%3]}
		if _, err := s.Tree(); err != nil {
			var certificate bytes.Buffer
			_, err = mcpdfa.Certify(t.Context(), s, &certificate, mcpdfa.Options{MaxStates: 7})
			proved, flaw := verify.Certificate(t.Context(), s, &certificate, verify.CertificateOptions{})
			if !errors.As(err, new(*sample.Contradiction)) || flaw != nil || proved.MaxStates != 7 {
				t.Fatalf("seed %d: %v, and the check gives %+v, %v", seed, err, proved, flaw)
			}
			continue
		}
		c := certify(t.Context(), t, s, opts)
		if c.Outcome != mcpdfa.Minimal || c.Refuted != c.Model.States()-1 || min(c.Refuted, brute.Reach(s)) != brute.Minimum(s)-1 {
			t.Fatalf("seed %d: %+v", seed, c)
		}
		for opts.MaxStates = 1; opts.MaxStates <= c.Refuted; opts.MaxStates++ {
			if no := certify(t.Context(), t, s, opts); no.Outcome != mcpdfa.Impossible || no.Refuted != opts.MaxStates {
				t.Fatalf("seed %d, k = %d: %+v", seed, opts.MaxStates, no)
			}
		}
	}
}

// Eight jobs hand subtrees to each other all the time, and the steps must still come out in order.
func TestCertifyKnownMinima(t *testing.T) {
	for i, known := range fixture.Minima(t) {
		if !effort.Full() && i%4 != 0 {
			continue
		}
		if c := certify(t.Context(), t, fixture.Sample(t, known.Name), mcpdfa.Options{Jobs: 8}); c.Refuted != known.Minimum-1 {
			t.Errorf("%s: %+v", known.Name, c)
		}
	}
}

// The search works on a part, and the check on the whole: from the start if the
// classes are very many, and otherwise beside the whole once SAT has decided.
func TestCertifyALargeSample(t *testing.T) {
	for words, engine := range map[int]mcpdfa.Engine{6007: mcpdfa.Search, 2003: mcpdfa.SAT} {
		var b sample.Builder
		word := func(n int) (sample.WordID, int) {
			var names []string
			for rest := n; rest > 0; rest /= 3 {
				names = append(names, fmt.Sprint(rest%3))
			}
			return b.Word(names...), n % 3
		}
		for n := range words {
			left, p := word(n)
			if right, q := word(n * 7919 % words); p > q {
				b.Compare(left, pdfa.Better, right, 0)
			}
		}
		if c := certify(t.Context(), t, b.Sample(), mcpdfa.Options{Engine: engine}); c.Outcome != mcpdfa.Minimal || c.Refuted != c.Model.States()-1 || c.Refuted < 3 {
			t.Errorf("%d words: got %+v", words, c)
		}
	}
}

// stopAfter returns a context that ends after so much work.
func stopAfter(t *testing.T, limit pace.Work) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	var done atomic.Int64
	return pace.Metered(ctx, func(work pace.Work) {
		if done.Add(int64(work)) >= int64(limit) {
			cancel()
		}
	})
}

func TestCertifyAfterAStop(t *testing.T) {
	s, sizes := fixture.Sample(t, "frontier/sparse-1.txt"), map[int]bool{}
	for limit := pace.Slice; limit < 500*pace.Slice; limit *= 3 {
		c := certify(stopAfter(t, limit), t, s, mcpdfa.Options{Jobs: 2})
		if sizes[c.Refuted] = true; c.Outcome != mcpdfa.Stopped || c.Refuted >= c.LowerBound || c.Shortfall != nil {
			t.Errorf("after %d: %+v", limit, c)
		}
	}
	if len(sizes) < 3 {
		t.Errorf("more work should certify more, but the sizes are %v", sizes)
	}
}

// A chain of ranks decides at once what the search needs ages for.
func TestCertifyFallsShort(t *testing.T) {
	var b sample.Builder
	words := fixture.Sample(t, "frontier/sparse-1.txt")
	for i := range 30 {
		b.Compare(b.Word(words.Alphabet.Names(words.Words[i])...), pdfa.Better, b.Word(words.Alphabet.Names(words.Words[i+1])...), 0)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	c := certify(ctx, t, b.Sample(), mcpdfa.Options{MaxStates: 30, Progress: func(p mcpdfa.Progress) {
		if p.Certifying {
			cancel()
		}
	}})
	if c.Outcome != mcpdfa.Impossible || !errors.Is(c.Shortfall, context.Canceled) || c.Refuted >= 30 {
		t.Errorf("got %+v", c)
	}
}

func TestCertifyRefusesErrors(t *testing.T) {
	if _, err := mcpdfa.Certify(t.Context(), fixture.Sample(t, "running-example.pref"), io.Discard, mcpdfa.Options{MaxErrors: 1}); err == nil {
		t.Error("no error")
	}
}

// BenchmarkCertificate gives the times of writing, gzip included, and of checking, as multiples of a plain solve.
func BenchmarkCertificate(b *testing.B) {
	for _, name := range []string{"samples/sparse-4.txt", "samples/poset-4.pref", "samples/strict-6.pref", "samples/dense-4.txt", "frontier/poset-1.pref"} {
		b.Run(name, func(b *testing.B) {
			s := fixture.Sample(b, name)
			var solving, writing, checking time.Duration
			var certificate bytes.Buffer
			var size int
			var proved verify.Refutation
			timed := func(total *time.Duration, run func() error) {
				start := time.Now()
				if err := run(); err != nil {
					b.Fatal(err)
				}
				*total += time.Since(start)
			}
			for b.Loop() {
				timed(&solving, func() error {
					_, err := mcpdfa.Solve(b.Context(), s, mcpdfa.Options{})
					return err
				})
				timed(&writing, func() error {
					zipped, _ := gzip.NewWriterLevel(&certificate, 4) // as the command does
					_, err := mcpdfa.Certify(b.Context(), s, zipped, mcpdfa.Options{})
					return errors.Join(err, zipped.Close())
				})
				size = certificate.Len()
				timed(&checking, func() (err error) {
					proved, err = verify.Certificate(b.Context(), s, &certificate, verify.CertificateOptions{})
					return err
				})
			}
			b.ReportMetric(writing.Seconds()/solving.Seconds(), "write/solve")
			b.ReportMetric(checking.Seconds()/solving.Seconds(), "check/solve")
			b.ReportMetric(float64(size)/float64(proved.Steps), "B/step")
		})
	}
}

func ExampleCertify() {
	var b sample.Builder
	b.Compare(b.Word("a"), pdfa.Better, b.Word(), 1)
	b.Compare(b.Word("a", "a"), pdfa.Better, b.Word("a"), 2)
	if _, err := mcpdfa.Certify(context.Background(), b.Sample(), os.Stdout, mcpdfa.Options{}); err != nil {
		fmt.Println(err)
	}
	// Output:
	// {"format": "pdfa-refutation", "version": 1, "max_states": 2, "alphabet": ["a"]}
	// 0 0 1
	// 1 0
}
