package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/term"

	"github.com/mcpdfa/mcpdfa"
)

// A statusLine shows progress on standard error, if that is a terminal or progressLines is set.
type statusLine struct {
	terminal bool

	mu      sync.Mutex
	start   time.Time
	message string
	timer   *time.Timer // nil while nothing is to be shown
	drawn   bool
}

const (
	refresh   = 200 * time.Millisecond
	clearLine = "\r\x1b[K"
)

// progressLines asks for each report of progress on a line of its own, for a
// program that runs this one. The Python package reads these lines.
var progressLines = os.Getenv("MCPDFA_PROGRESS") == "lines"

// wanted reports whether anybody would see the progress.
func (s *statusLine) wanted() bool { return s.terminal || progressLines }

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// set changes the message. It appears only if the work lasts a while.
func (s *statusLine) set(format string, args ...any) {
	if !s.wanted() {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.message = fmt.Sprintf(format, args...)
	if s.timer == nil {
		s.start, s.timer = time.Now(), time.AfterFunc(refresh, s.draw)
	}
}

func (s *statusLine) solving(p mcpdfa.Progress) {
	if p.Certifying {
		s.set("searching for the certificate: trying k = %d of %d", p.K, p.UpperBound-1)
		return
	}
	upper, errors := "?", ""
	if p.UpperBound > 0 {
		upper = fmt.Sprint(p.UpperBound)
	}
	if p.Errors > 0 {
		errors = " with " + plural(p.Errors, "error")
	}
	s.set("trying k = %d%s   lower bound %d   upper bound %s", p.K, errors, p.LowerBound, upper)
}

func (s *statusLine) draw() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.timer == nil {
		return
	}
	report := fmt.Sprintf("%s   %.1f s", s.message, time.Since(s.start).Seconds())
	if progressLines {
		fmt.Fprintln(os.Stderr, "mcpdfa: progress:", report)
	} else {
		fmt.Fprint(os.Stderr, clearLine, report)
		s.drawn = true
	}
	s.timer.Reset(refresh)
}

// interject writes to standard error. It first clears the status line, so that the two do not mix.
func (s *statusLine) interject(text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.drawn {
		text, s.drawn = clearLine+text, false
	}
	if text != "" {
		fmt.Fprint(os.Stderr, text)
	}
}

func (s *statusLine) hide() {
	s.mu.Lock()
	if s.timer != nil {
		s.timer.Stop()
		s.timer = nil
	}
	s.mu.Unlock()
	s.interject("")
}

// forEach runs n tasks, at most atOnce of them at a time, and shows how many are done. It starts no
// task after an error, or after ctx has ended.
func (s *statusLine) forEach(ctx context.Context, n, atOnce int, noun string, task func(ctx context.Context, i int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	var done atomic.Int64
	s.set("0 of %s", plural(n, noun))
	for i := 0; i < n && running.Err() == nil; i++ {
		group.Go(func() error {
			if running.Err() != nil { // it ended while this task waited
				return context.Cause(running)
			}
			err := task(running, i)
			s.set("%d of %s", done.Add(1), plural(n, noun))
			return err
		})
	}
	stopped := context.Cause(running)
	return cmp.Or(group.Wait(), stopped)
}
