// Command mcpdfa-bench times exact identifiers, whole process, on a folder of
// samples. It checks that they agree on the minimum, prints a table, and can draw
// a cactus plot.
//
//	mcpdfa-bench --peer 'other=other-tool --file {}' --pattern 'other=size (\d+)' --plot cactus.svg FOLDER
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/mcpdfa/mcpdfa/cmd/internal/folder"
	"github.com/mcpdfa/mcpdfa/cmd/internal/outfile"
	"github.com/mcpdfa/mcpdfa/cmd/internal/plot"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

const usage = `Usage: mcpdfa-bench [flags] SAMPLE-OR-FOLDER...

Times "mcpdfa solve" and any peers, one run at a time. In a command, {} stands for
the sample. Exits with 1 if two sizes disagree, and with 2 if a tool failed.

Example:
  mcpdfa-bench --peer 'sat=mcpdfa solve --engine sat {}' --timeout 10s --plot cactus.svg testdata/samples

Flags:
`

var errDisagree = errors.New("the sizes disagree")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:])
	stop()
	if err == nil || errors.Is(err, pflag.ErrHelp) {
		return
	}
	fmt.Fprintln(os.Stderr, "mcpdfa-bench:", text.Printable(err.Error()))
	if errors.Is(err, errDisagree) {
		os.Exit(1)
	}
	os.Exit(2)
}

func run(ctx context.Context, args []string) error {
	var b benchmark
	flags := pflag.NewFlagSet("mcpdfa-bench", pflag.ContinueOnError)
	flags.Usage = func() { fmt.Print(usage, flags.FlagUsages()) }
	command := flags.String("command", "mcpdfa solve --stats {}", "how to run mcpdfa")
	peers := flags.StringArray("peer", nil, "another tool, as `NAME=COMMAND`; may be repeated")
	patterns := flags.StringArray("pattern", nil, "`NAME=REGEXP` whose group is the size in a peer's output (default: as mcpdfa prints it)")
	expect := flags.String("expect", "", "a TSV `FILE` that starts with the columns file and minimum")
	flags.DurationVar(&b.timeout, "timeout", time.Minute, "for each run")
	flags.IntVar(&b.runs, "runs", 1, "runs of each tool on each sample; the median counts")
	plotPath := flags.String("plot", "", "draw a cactus plot to `FILE`: .svg, or .tex for pgfplots")
	csv := flags.Bool("csv", false, "print the table as CSV, without totals")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() == 0 || b.runs < 1 || b.timeout <= 0 {
		return errors.New("give samples, and positive --runs and --timeout (see --help)")
	}
	var errPlot error
	if *plotPath != "" {
		errPlot = cmp.Or(plot.CheckName(*plotPath), outfile.Check(*plotPath))
	}
	files, err := folder.Samples(flags.Args())
	if err := cmp.Or(errPlot, b.addTools(*command, *peers, *patterns), b.readExpected(*expect), err); err != nil {
		return err
	}
	b.measure(ctx, files)
	if *csv {
		err = b.rows().WriteCSV(os.Stdout)
	} else {
		err = errors.Join(b.rows().WriteText(os.Stdout), b.totals().WriteText(os.Stdout))
	}
	if *plotPath != "" {
		err = errors.Join(err, outfile.Write(*plotPath, b.cactus().Writer(*plotPath)))
	}
	return errors.Join(err, b.check(), context.Cause(ctx))
}
