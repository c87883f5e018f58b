// Command mcpdfa finds the smallest preference automaton that explains pairwise comparisons of event
// sequences. Run "mcpdfa help" for its commands.
//
// Each subcommand is a method of app. It declares its flags on a command (command.go), and lists the
// steps that it takes: usually check the flags, read the sample (input.go), call the library, and
// write the result (output.go). No algorithm is in this package.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An exit is an exit code. A step returns one as its error when it has already printed its message.
type exit int

const (
	exitNo      exit = 1
	exitFailure exit = 2
	exitStopped exit = 3
)

func (e exit) Error() string { return fmt.Sprint("exit code ", int(e)) }

// Causes of a stop.
var (
	errInterrupted = errors.New("interrupted")
	errTimeout     = errors.New("time limit reached")
)

// An app is what the commands share.
type app struct {
	stdout *bufio.Writer
	status *statusLine
	readAs atomic.Pointer[string] // how the first sample was read
	listen func()                 // catches signals from now on; see listenDelay
}

func main() { os.Exit(run()) }

func run() int {
	ctx, listen := interruptible()
	status := &statusLine{terminal: isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb"}
	a := &app{stdout: bufio.NewWriterSize(os.Stdout, 1<<16), status: status, listen: listen}
	root := a.root()
	root.SetOut(a.stdout)
	err := root.ExecuteContext(ctx)
	a.status.hide()
	// The output was piped into a program such as head, which has ended. That is no failure.
	if errors.Is(err, syscall.EPIPE) {
		return 0
	}
	if flushed := a.stdout.Flush(); flushed != nil && !errors.Is(flushed, syscall.EPIPE) {
		err = flushed
	}
	return int(a.conclude(err))
}

// listenDelay is how long the process waits before it catches signals. Catching them starts threads,
// which would slow down the many runs that end sooner. A signal within the delay ends the process at
// once, so a longer delay could lose a result.
const listenDelay = 10 * time.Millisecond

// interruptible returns a context that ends on Ctrl-C or SIGTERM. A second
// Ctrl-C ends the process. Calling listen cuts listenDelay short.
func interruptible() (ctx context.Context, listen func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signal.Ignore(syscall.SIGPIPE)
	listen = sync.OnceFunc(func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
		if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
			signal.Notify(signals, syscall.SIGHUP)
		}
		go func() {
			<-signals
			cancel(errInterrupted)
			signal.Reset(os.Interrupt)
		}()
	})
	time.AfterFunc(listenDelay, listen)
	return ctx, listen
}

func isStop(err error) bool {
	return errors.Is(err, errInterrupted) || errors.Is(err, errTimeout) || errors.Is(err, mcpdfa.ErrMemory)
}

// conclude reports an error, and returns its exit code.
func (a *app) conclude(err error) exit {
	if code, ok := errors.AsType[exit](err); ok || err == nil {
		return code
	}
	switch {
	case errors.As(err, new(*sample.Contradiction)):
		a.note("%v\nIf some answers are wrong, use fit. If only a few are, solve --max-errors E still proves a minimum.", err)
		return exitNo
	case errors.As(err, new(*mcpdfa.NoTotalOrder)):
		a.note("%v\nThe nearest to it is --order fewest.", err)
		return exitNo
	case isStop(err):
		a.note("stopped: %v", err)
		return exitStopped
	}
	a.note("%v", err)
	return exitFailure
}

// note writes a message to standard error. Control characters are escaped, since they may come from
// the user's files.
func (a *app) note(format string, args ...any) {
	lines := each(strings.Split(asFlags(fmt.Sprintf(format, args...)), "\n"), text.Printable)
	a.status.interject("mcpdfa: " + strings.Join(lines, "\n") + "\n")
}

func (a *app) warn(err error) { a.note("warning: %v", err) }

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "mcpdfa",
		Short: "Find the smallest preference automaton that explains pairwise comparisons",
		Long: `Find the smallest preference automaton (PDFA) that explains pairwise comparisons
of event sequences, and prove that none is smaller.

A file named - is standard input. Exit codes: 0 done or yes, 1 no, 2 bad usage or
input or a failed back end, 3 stopped by a limit or an interrupt.`,
		Example:       "  mcpdfa solve testdata/running-example.pref",
		Version:       mcpdfa.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(usageError)
	group := func(id, title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: id, Title: title})
		for _, cmd := range commands {
			cmd.GroupID = id
		}
		root.AddCommand(commands...)
	}
	cobra.EnableCommandSorting = false
	group("find", "Find a model:", a.solve(), a.fit(), a.learn(), a.suggest(), a.combine())
	group("check", "Check a result:", a.verify(), a.equiv(), a.encode())
	group("use", "Use a model:", a.show(), a.rank())
	group("samples", "Work with samples:", a.generate(), a.convert(), a.compare())
	group("paper", "Study the paper's definitions:", a.closure(), a.nucleus(), a.characteristic(), a.reduce(), a.experiment())
	root.AddCommand(a.version())
	completeFlags(root)
	return root
}

func (a *app) version() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version, with the commit unless this is a tagged release",
		Example: "  mcpdfa version",
		Args:    arguments(0, 0),
		RunE:    func(*cobra.Command, []string) error { return a.print(lines("mcpdfa version " + mcpdfa.Version())) },
	}
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nusage: %s (see %s --help)", err, cmd.UseLine(), cmd.CommandPath())
}

// arguments returns a check that there are from least to most arguments. If most is -1, there is no
// upper limit.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(cmd, errors.New("too few arguments"))
		case most >= 0 && len(args) > most:
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[most]))
		}
		return nil
	}
}

// plural returns a count with its noun.
func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// each returns what f makes of each item.
func each[T, U any](items []T, f func(T) U) []U {
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
