package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/mcpdfa/mcpdfa/cmd/internal/outfile"
	"github.com/mcpdfa/mcpdfa/cmd/internal/plot"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

const (
	formatText     = "text"
	formatJSON     = "json"
	formatCSV      = "csv"
	formatLaTeX    = "latex"
	formatTikZ     = "tikz"
	formatDOT      = "dot"
	formatSVG      = "svg"
	formatPNG      = "png"
	formatPDF      = "pdf"
	formatPrefLTLf = "prefltlf"
	formatAALpy    = "aalpy" // the DOT of a DFA, with a line for each symbol even if there are guards

	formatRewardMachine = "reward-machine"
)

var (
	modelFormats  = []string{formatText, formatJSON, formatDOT, formatSVG, formatPNG, formatPDF, formatTikZ, formatLaTeX, formatPrefLTLf, formatAALpy, formatRewardMachine}
	tableFormats  = []string{formatText, formatJSON, formatCSV, formatLaTeX}
	reportFormats = []string{formatText, formatJSON}
	sampleFormats = []string{"pref", formatCSV, "tsv", "jsonl", "abbadingo"}
)

// aliases are the other extensions that stand for a format.
var aliases = map[string][]string{
	"txt": {formatText, "abbadingo"}, "dat": {"abbadingo"}, "gv": {formatDOT}, "ndjson": {"jsonl"}, "cnf": {"dimacs"},
	"tex": {formatTikZ, formatLaTeX}, "rm": {formatRewardMachine},
}

// A render writes a result in one format.
type render func(io.Writer) error

// An output is where a command's result goes, and in which format.
type output struct {
	formats      []string // the default first
	offered      []string // the formats of all modes of the command, for the shell
	format, path string
	plot         string // the file of --plot
	chosen       bool   // the user chose the format, by --format or by an extension that has only one meaning
	modelJSON    render // if set, it writes a model in place of the plain model file
}

// prepareOutput settles the format, and finds out before the work whether the files can be written.
func (c *command) prepareOutput() error {
	out := &c.out
	if out.path == "-" {
		out.path = ""
	}
	switch err := out.settleFormat(); {
	case err != nil:
		return err
	case out.path == "" && (out.format == formatPNG || out.format == formatPDF) && isTerminal(os.Stdout):
		return fmt.Errorf("a %s is not for the terminal: use -o FILE.%s", strings.ToUpper(out.format), out.format)
	}
	if out.plot != "" {
		if err := plot.CheckName(out.plot); err != nil {
			return err
		}
	}
	return cmp.Or(c.checkWritable("output", out.path), c.checkWritable("plot", out.plot))
}

func (out *output) settleFormat() error {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(out.path), "."))
	meant := slices.IndexFunc(out.formats, func(f string) bool { return f == extension || slices.Contains(aliases[extension], f) })
	out.chosen = out.format != "" || meant >= 0 && extension != "txt"
	switch {
	case out.format != "" && !slices.Contains(out.formats, out.format):
		return fmt.Errorf("unknown format %q: use %s", out.format, strings.Join(out.formats, ", "))
	case out.format != "":
	case meant >= 0:
		out.format = out.formats[meant]
	case extension != "" && len(out.formats) > 1:
		return fmt.Errorf("cannot tell a format from %s: use --format %s", out.path, strings.Join(out.formats, "|"))
	case out.path != "" && slices.Contains(out.formats, formatJSON): // without an extension, write what mcpdfa can read back
		out.format = formatJSON
	default:
		out.format = out.formats[0]
	}
	return nil
}

// checkWritable refuses the file of a flag if it cannot be written, is an input, or would be written twice.
func (c *command) checkWritable(flag, path string) error {
	if path == "" {
		return nil
	}
	if flag != "output" && samePath(path, c.out.path) {
		return fmt.Errorf("--%s and -o name the same file", flag)
	}
	if target, err := os.Stat(path); err == nil && target.Mode().IsRegular() {
		for _, input := range c.inputs {
			if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
				return fmt.Errorf("will not write over the input %s", input)
			}
		}
	}
	return outfile.Check(path)
}

func samePath(a, b string) bool {
	a, _ = filepath.Abs(a) // it fails only without a working folder, and then so does writing
	b, _ = filepath.Abs(b)
	return a == b
}

// save writes to the file of a flag, unless that was not given.
func (a *app) save(path string, r render) error {
	if path == "" {
		return nil
	}
	a.status.hide()
	return outfile.Write(path, r)
}

// savePlot draws a chart to the file of --plot, unless that was not given.
func (c *command) savePlot(chart plot.Chart) error {
	return c.save(c.out.plot, chart.Writer(c.out.plot))
}

// print writes to standard output. If nobody reads it any more, the command
// still ends with the exit code of its answer.
func (a *app) print(r render) error {
	a.status.hide()
	err := r(a.stdout)
	if err == nil {
		err = a.stdout.Flush()
	}
	if errors.Is(err, syscall.EPIPE) {
		return nil
	}
	return err
}

// emit writes the result in the chosen format. The summary is the same result as text. It is written
// for the format text, and is also printed when the result goes to a file.
func (c *command) emit(result, summary render) error {
	if c.out.format == formatText {
		result = summary
	}
	if c.out.path == "" {
		return c.print(result)
	}
	if err := c.save(c.out.path, result); err != nil {
		return err
	}
	return c.print(summary)
}

// A tableReport is a result in each of the formats for tables.
type tableReport struct {
	text, latex render
	value       any // for JSON
	csv         table.Table
}

// in returns the report in one format.
func (r tableReport) in(format string) render {
	switch format {
	case formatJSON:
		return func(w io.Writer) error {
			content, err := text.MarshalJSON(r.value, "  ")
			if err != nil {
				return err
			}
			return lines(content)(w)
		}
	case formatCSV:
		return r.csv.WriteCSV
	case formatLaTeX:
		return r.latex
	}
	return r.text
}

func (c *command) reportTable(r tableReport) error { return c.emit(r.in(c.out.format), r.text) }

// report emits a result that is text, a JSON value, and perhaps rows that serve both CSV and LaTeX.
func (c *command) report(summary render, value any, rows table.Table) error {
	return c.reportTable(tableReport{text: summary, latex: rows.LaTeX(), value: value, csv: rows})
}

// aside returns where remarks on a result go. That is standard output, unless a program may be reading
// JSON or another format from there. Then it is standard error.
func (c *command) aside() io.Writer {
	c.status.hide()
	if c.out.path != "" || c.out.format == formatText {
		return c.stdout
	}
	return os.Stderr
}

func (c *command) remark(list ...string) error { return lines(list...)(c.aside()) }

// lines renders each string as a line.
func lines(list ...string) render {
	return func(w io.Writer) error {
		for _, line := range list {
			if _, err := fmt.Fprintln(w, line); err != nil {
				return err
			}
		}
		return nil
	}
}

// sequence renders one after the other.
func sequence(renders ...render) render {
	return func(w io.Writer) error {
		for _, r := range renders {
			if err := r(w); err != nil {
				return err
			}
		}
		return nil
	}
}

// answer turns a command's yes or no into its exit code. An error from writing the result comes first.
func answer(yes bool, err error) error {
	if err == nil && !yes {
		return exitNo
	}
	return err
}
