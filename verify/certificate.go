package verify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Refutation is what a certificate proves.
type Refutation struct {
	MaxStates int   // no PDFA with at most this many states agrees with the sample
	Steps     int64 // the length of the proof
}

// A Flaw says where and why a certificate that can be read is not a proof.
type Flaw struct {
	Line   int64 // of the first step that fails; the header is line 1
	Reason string
}

func (f *Flaw) Error() string { return fmt.Sprintf("line %d: %s", f.Line, f.Reason) }

// ErrMemory says that a certificate was not checked, since that would exceed the limit on memory.
var ErrMemory = errors.New("memory limit reached")

// CertificateOptions say how to check a certificate. They never change the verdict.
type CertificateOptions struct {
	Jobs     int               // goroutines; 0 means all cores
	Progress func(steps int64) // if set, is told now and then how many steps have been read

	// MaxMemory, if positive, is about how many bytes the check may take beside the
	// sample. It uses fewer jobs to keep within that, and fails with ErrMemory if one is too many.
	MaxMemory int64
}

// Certificate checks that r, which may be gzipped, holds a proof that s needs
// more than some number of states. docs/certificates.md has the format.
//
// The proof holds only if the error is nil. The error is a *Flaw if the
// certificate can be read but proves nothing about s; it then comes with the
// number of states that was claimed.
//
// If s has Idle symbols or is Projected, the proof rules out only models that keep to
// that assumption. One that was written under an assumption is a Flaw for a sample without it.
func Certificate(ctx context.Context, s *sample.Sample, r io.Reader, opts CertificateOptions) (Refutation, error) {
	if err := s.Validate(); err != nil {
		return Refutation{}, err
	}
	p, err := openProof(r, s.Alphabet)
	if err != nil {
		return Refutation{}, err
	}
	if flaw := p.checkAssumptions(s); flaw != nil {
		return Refutation{MaxStates: int(p.maxStates)}, flaw
	}
	if opts.Jobs < 1 {
		opts.Jobs = runtime.GOMAXPROCS(0)
	}
	if opts.MaxMemory < 1 {
		opts.MaxMemory = math.MaxInt64
	}
	start, err := newTable(s, len(p.names), opts.MaxMemory)
	if err != nil {
		return Refutation{}, err
	}
	// Reading makes sure that the case split is complete. What is left is to
	// test the unlisted cases, which the jobs do a batch at a time.
	c := newChecker(start, p.names, opts)
	for more := true; more && ctx.Err() == nil && !c.failed(); {
		var batch []step
		batch, more, err = p.readBatch()
		c.start(ctx, batch)
		if opts.Progress != nil {
			opts.Progress(p.steps)
		}
	}
	c.jobs.Wait()
	switch {
	case ctx.Err() != nil:
		return Refutation{}, context.Cause(ctx)
	case c.overdrawn:
		return Refutation{}, ErrMemory
	case c.flaw != nil: // it lies before whatever stopped the reading
		err = c.flaw
	}
	return Refutation{int(p.maxStates), p.steps}, err
}

// checkAssumptions returns a flaw unless s assumes all that the certificate does.
func (f *certificateFile) checkAssumptions(s *sample.Sample) *Flaw {
	for _, name := range f.idle {
		if !slices.Contains(s.IdleNames(), name) {
			return &Flaw{1, fmt.Sprintf("the proof assumes that %q is idle, and that was not granted", name)}
		}
	}
	other := func(name string) bool { return !slices.Contains(f.propositions, name) }
	if f.propositions != nil && (!s.Projected || slices.ContainsFunc(s.AssumedPropositions(), other)) {
		return &Flaw{1, fmt.Sprintf("the proof assumes that %s, and that was not granted", pdfa.Assumption(nil, f.propositions))}
	}
	return nil
}

// A checker tests batches of steps, as many at once as it has tables. A table grows
// with the depth of the proof. When they outgrow the limit on memory, some are dropped.
type checker struct {
	names []string
	idle  chan *table
	jobs  sync.WaitGroup

	mu        sync.Mutex
	booked    map[*table]int64 // the bytes of each table that has not been dropped
	room      int64
	overdrawn bool  // even one table is too large
	flaw      *Flaw // the earliest so far
}

func newChecker(first *table, names []string, opts CertificateOptions) *checker {
	const growth = 3 // a table usually grows to about this many times its first size
	count := min(opts.Jobs, 1+maxNodes/4/len(first.nodes))
	count = int(max(1, min(int64(count), opts.MaxMemory/growth/first.bytes())))
	c := &checker{names: names, idle: make(chan *table, count), booked: map[*table]int64{}, room: opts.MaxMemory}
	for i := range count {
		t := first
		if i > 0 {
			t = first.clone()
		}
		c.booked[t] = t.bytes()
		c.room -= t.bytes()
		c.idle <- t
	}
	return c
}

// start waits for a table, and begins to check a batch on it.
func (c *checker) start(ctx context.Context, batch []step) {
	t := <-c.idle
	c.jobs.Go(func() {
		for !c.check(ctx, t, batch) {
			t = <-c.idle
		}
		c.idle <- t
	})
}

// check looks for the first step with an unlisted case that is not contradictory.
// It reports false if the table was dropped first.
func (c *checker) check(ctx context.Context, t *table, batch []step) bool {
	const bookEvery = 64 // steps between checks of the memory; a new greatest depth is always checked
	for i, st := range batch {
		if i%bookEvery == 0 || st.depth >= len(t.rankings) {
			if fits, last := c.book(t); !fits {
				return last
			}
		}
		t.enter(st.depth, st.within)
		for target := range st.cases {
			if ctx.Err() != nil {
				return true
			}
			if _, listed := slices.BinarySearch(st.listed, target); !listed && !t.contradictoryWith(transition{st.open, target}) {
				c.note(&Flaw{st.line, fmt.Sprintf("state %d may go to state %d on %q: that case is not listed, and is not contradictory",
					st.open.state, target, c.names[st.open.symbol])})
				return true
			}
		}
	}
	return true
}

// book notes the size of a table. If that does not fit, the table is dropped or, if it is the last, the check fails.
func (c *checker) book(t *table) (fits, last bool) {
	bytes := t.bytes()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.room -= bytes - c.booked[t]
	c.booked[t] = bytes
	fits, last = c.room >= 0, len(c.booked) == 1
	switch {
	case fits:
	case last:
		c.overdrawn = true
	default:
		c.room += bytes
		delete(c.booked, t)
	}
	return fits, last
}

func (c *checker) note(flaw *Flaw) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.flaw == nil || flaw.Line < c.flaw.Line {
		c.flaw = flaw
	}
}

func (c *checker) failed() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.flaw != nil || c.overdrawn
}
