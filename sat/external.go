package sat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/process"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// presets are the arguments that a program gets if it is named, or given by its path, with none.
var presets = map[string][]string{
	"gini":    {"-satcomp", "-model", "-timeout", "876000h"}, // or it gives up after 30 s
	"cadical": {"-q"},
	"kissat":  {"-q"},
	"minisat": {"-verb=0"},
}

// External returns a factory for MiniSat, or for any program that reads DIMACS on
// standard input and answers as in the SAT competitions. The command is split as
// a shell would, but not run through one. If it is only the name or path of gini,
// cadical, kissat or minisat, it gets the arguments that this program needs.
//
// Within mcpdfa.Solve each run of the program keeps a job until it answers, so with
// one job no other engine runs meanwhile. Its memory is its own to limit.
func External(command string) (Factory, error) {
	argv, err := process.Split(command)
	if err != nil {
		return nil, fmt.Errorf("solver %w", err)
	}
	name := strings.TrimSuffix(filepath.Base(argv[0]), ".exe")
	if len(argv) == 1 {
		argv = append(argv, presets[name]...)
	}
	return func() Solver { return &external{argv: argv, miniSat: name == "minisat"} }, nil
}

type external struct {
	CNF
	argv    []string
	miniSat bool
}

// Exit codes of the SAT competitions.
const (
	exitSatisfiable   = 10
	exitUnsatisfiable = 20
)

const (
	literalWork              = 100                    // to print a literal, and for the program to read it
	commentBytes, valueBytes = 64 << 20, 16           // what it may print: in all, and more for each variable
	errorBytes               = 1 << 10                // what is kept of its complaints
	pipeDelay                = 200 * time.Millisecond // for its children to let go of the output
)

func (e *external) Solve(ctx context.Context) (Assignment, bool, error) {
	output, code, err := e.ask(ctx)
	if ctx.Err() != nil {
		return nil, false, context.Cause(ctx)
	}
	var a Assignment
	if err == nil {
		a, err = parseAnswer(output, code, e.vars)
	}
	if err == nil && a != nil {
		err = e.check(a)
	}
	if err != nil {
		return nil, false, fmt.Errorf("solver %s failed: %w", text.Printable(e.argv[0]), err)
	}
	// Its time is not repeatable, so a call counts by the size of the formula.
	return a, a != nil, pace.Spend(ctx, pace.Work(literalWork*len(e.lits)))
}

// ask returns the program's answer, in the competitions' format, and its exit code.
func (e *external) ask(ctx context.Context) (string, int, error) {
	if e.miniSat {
		return e.askMiniSat(ctx)
	}
	return e.run(ctx, e.WriteDIMACS)
}

// run feeds the program its input, and returns what it printed and its exit code.
func (e *external) run(ctx context.Context, feed func(io.Writer) error, files ...string) (string, int, error) {
	cmd := exec.CommandContext(ctx, e.argv[0], slices.Concat(e.argv[1:], files)...)
	stdout := &capped{limit: commentBytes + valueBytes*e.vars}
	stderr := &capped{limit: errorBytes, lossy: true}
	cmd.Stdout, cmd.Stderr = stdout, stderr
	cmd.WaitDelay = pipeDelay
	killAll := process.Isolate(cmd)
	stdin, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return "", 0, err
	}
	fed := make(chan struct{})
	go func() {
		defer close(fed)
		// A solver may answer before it has read everything, so its answer decides, not this error.
		_ = errors.Join(feed(stdin), stdin.Close())
	}()
	err = cmd.Wait()
	killAll()
	<-fed
	code := cmd.ProcessState.ExitCode()
	crashed := code != 0 && code != exitSatisfiable && code != exitUnsatisfiable
	switch {
	case stdout.full:
		return "", 0, errors.New("it printed far more than an answer")
	case crashed && stderr.data.Len() > 0:
		return "", 0, fmt.Errorf("it crashed (%w): %s", err, text.Excerpt(strings.TrimSpace(stderr.data.String())))
	case crashed:
		return "", 0, fmt.Errorf("it crashed (%w)", err)
	}
	return stdout.data.String(), code, nil
}

// A capped buffer keeps the start of a stream. Past its limit it fails, unless it is lossy.
type capped struct {
	data        bytes.Buffer
	limit       int
	lossy, full bool
}

func (c *capped) Write(p []byte) (int, error) {
	kept := min(len(p), c.limit-c.data.Len())
	c.data.Write(p[:kept])
	if kept < len(p) && !c.lossy {
		c.full = true
		return kept, io.ErrShortWrite
	}
	return len(p), nil
}

// parseAnswer returns the assignment, or nil for a clear refutation.
func parseAnswer(output string, code, vars int) (Assignment, error) {
	var verdicts, values []string
	for line := range strings.Lines(output) {
		switch fields := strings.Fields(line); {
		case len(fields) == 0 || fields[0] == "c":
		case fields[0] == "s":
			verdicts = append(verdicts, strings.Join(fields[1:], " "))
		case fields[0] == "v":
			values = append(values, fields[1:]...)
		default:
			return nil, fmt.Errorf("it printed %s, but a solver must print only c, s and v lines, as in the SAT competitions", text.Excerpt(strings.TrimSpace(line)))
		}
	}
	switch {
	case len(verdicts) == 0:
		return nil, errors.New("it gave no answer")
	case slices.Equal(verdicts, []string{"UNSATISFIABLE"}) && code != exitSatisfiable && len(values) == 0:
		return nil, nil
	case slices.Equal(verdicts, []string{"SATISFIABLE"}) && code != exitUnsatisfiable:
		return parseValues(values, vars)
	}
	return nil, fmt.Errorf("it answered %s with exit code %d, which settles nothing", text.Excerpt(strings.Join(verdicts, ", ")), code)
}

// parseValues reads the v lines. Some solvers leave out the last variables.
func parseValues(values []string, vars int) (Assignment, error) {
	if len(values) == 0 && vars > 0 {
		return nil, errors.New("it answered SATISFIABLE but printed no assignment: give it the flag that makes it print v lines")
	}
	a := make(Assignment, vars+1)
	for _, value := range values {
		n, err := strconv.ParseInt(value, 10, 64)
		if err != nil || n > int64(vars) || n < -int64(vars) {
			return nil, fmt.Errorf("its assignment has the bad literal %s", text.Excerpt(value))
		}
		a[Lit(n).Var()] = n > 0
	}
	return a, nil
}
