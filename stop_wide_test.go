package mcpdfa_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// Wide alphabets and long words call up engines and shortcuts that small samples never do. A run on them
// may not end by itself, so here the truth is the task that the sample was drawn from.

// A stoppedCall runs on a consistent sample of a task, and returns an error if what it claims is false.
// It may also return the stop.
type stoppedCall func(ctx context.Context, s *sample.Sample, task *pdfa.PDFA) error

var stoppedCalls = map[string]stoppedCall{
	"Solve":             solveWith(mcpdfa.Options{Jobs: 1}),
	"Solve on two jobs": solveWith(mcpdfa.Options{Jobs: 2}),
	"Solve by SAT":      solveWith(mcpdfa.Options{Jobs: 1, Engine: mcpdfa.SAT}),
	"Solve with errors": solveWith(mcpdfa.Options{Jobs: 1, MaxErrors: 1}),
	"SolveAll": func(ctx context.Context, s *sample.Sample, task *pdfa.PDFA) error {
		all, err := mcpdfa.SolveAll(ctx, s, 2, mcpdfa.Options{Jobs: 1})
		if err != nil {
			return fmt.Errorf("no model: %v", err) //nolint:errorlint // not even a stop excuses that
		}
		return checkClaims(s, task, &all.Result, 0)
	},
	"Certify": func(ctx context.Context, s *sample.Sample, task *pdfa.PDFA) error {
		var proof bytes.Buffer
		r, err := mcpdfa.Certify(ctx, s, &proof, mcpdfa.Options{Jobs: 1})
		if err != nil {
			return fmt.Errorf("no model: %v", err) //nolint:errorlint // not even a stop excuses that
		}
		_, err = verify.Certificate(context.WithoutCancel(ctx), s, &proof, verify.CertificateOptions{})
		return errors.Join(err, checkClaims(s, task, &r.Result, 0))
	},
	"Fit": func(ctx context.Context, s *sample.Sample, _ *pdfa.PDFA) error {
		f, err := mcpdfa.Fit(ctx, s, mcpdfa.FitOptions{Jobs: 1})
		if err != nil {
			return fmt.Errorf("no model: %v", err) //nolint:errorlint // not even a stop excuses that
		}
		if broken, err := verify.Broken(s, f.Model); err != nil || len(broken) != len(f.Mistakes) {
			return fmt.Errorf("it names %d mistakes of %d: %w", len(f.Mistakes), len(broken), err)
		}
		return nil
	},
	"CrossValidate": func(ctx context.Context, s *sample.Sample, _ *pdfa.PDFA) error {
		a, err := mcpdfa.CrossValidate(ctx, s, 4, mcpdfa.FitOptions{Jobs: 1})
		if a.Total == 0 || a.Right > a.Total {
			return fmt.Errorf("got %+v, %v", a, err) //nolint:errorlint // the first fold has an accuracy even after a stop
		}
		return err
	},
	"Suggest": func(ctx context.Context, s *sample.Sample, task *pdfa.PDFA) error {
		q, err := mcpdfa.Suggest(ctx, s, mcpdfa.Options{Jobs: 1, MaxStates: task.States()})
		if err == nil && !q.Ask {
			return errors.New("it has nothing to ask, although no word takes most transitions")
		}
		return err
	},
}

func solveWith(opts mcpdfa.Options) stoppedCall {
	return func(ctx context.Context, s *sample.Sample, task *pdfa.PDFA) error {
		r, err := mcpdfa.Solve(ctx, s, opts)
		if err != nil {
			return fmt.Errorf("no model: %v", err) //nolint:errorlint // not even a stop excuses that
		}
		return checkClaims(s, task, r, opts.MaxErrors)
	}
}

func checkClaims(s *sample.Sample, task *pdfa.PDFA, r *mcpdfa.Result, maxErrors int) error {
	if r.Outcome == mcpdfa.Impossible || r.LowerBound > min(task.States(), r.Model.States()) {
		return fmt.Errorf("it is %v with a lower bound of %d", r.Outcome, r.LowerBound)
	}
	if broken, err := verify.Broken(s, r.Model); err != nil || len(broken) > maxErrors {
		return fmt.Errorf("its model breaks %d entries: %w", len(broken), err)
	}
	return nil
}

func TestStopsOnWideAlphabetsAndLongWords(t *testing.T) {
	task, err := generate.Task(generate.TaskShape{Symbols: 120, Goals: 2, Traps: 1}, 1)
	if err != nil {
		t.Fatal(err)
	}
	runs, err := generate.Sample(t.Context(), task, generate.Options{Seed: 1, Words: 40, Comparisons: 2, MinSteps: 40, MaxSteps: 120, IdleShare: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	short, err := runs.WithIdle("idle")
	if err != nil {
		t.Fatal(err)
	}
	for name, run := range stoppedCalls {
		// Each amount of work is tried on one of the two samples.
		samples := []*sample.Sample{runs, short}
		for work := pace.Millisecond; work < effort.Pick[pace.Work](100, 500)*pace.Millisecond; work += work * effort.Pick[pace.Work](80, 4) / 10 {
			ctx, cancel := pace.Limited(t.Context(), work, context.Canceled)
			if err := run(ctx, samples[0], task); err != nil && !errors.Is(err, context.Canceled) {
				t.Errorf("%s, stopped after %d, with the idle symbols %v: %v", name, work, samples[0].Idle, err)
			}
			cancel()
			samples[0], samples[1] = samples[1], samples[0]
		}
	}
}
