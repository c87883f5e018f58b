// Package format reads and writes sample files: .pref, CSV and TSV, workbooks, JSON
// and JSON Lines, Abbadingo, StaMinA, lists and traces, in the usual encodings and
// gzipped or not. The syntax of each is in docs/formats.md.
//
// Reading guesses the dialect of a file from its start, and then reads it strictly.
// Options.Explain hears what the guess was, and the other options overrule it.
package format

import (
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/dialect"
	"github.com/mcpdfa/mcpdfa/internal/reader/entry"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Format is a kind of sample file.
type Format string

// The formats. On input CSV finds its own delimiter, and JSON and JSONLines
// both accept arrays, lines and DFAMiner's object.
const (
	Pref      Format = "pref"
	CSV       Format = "csv"
	TSV       Format = "tsv"
	JSON      Format = "json"
	JSONLines Format = "jsonl"
	Abbadingo Format = "abbadingo"
	StaMinA   Format = "stamina"
	DFAMiner  Format = "dfaminer"
	Lists     Format = "lists" // words under the headings positive: and negative:
	Trace     Format = "trace" // finite traces, as Scarlet reads them
	XLSX      Format = "xlsx"
)

// Symbols says how a written word divides into symbols.
type Symbols string

// Each character is a symbol, or each space-separated name is.
const (
	Chars Symbols = "chars"
	Words Symbols = "words"
)

// Limits on a sample, past which it is refused.
const (
	MaxBytes      = text.MaxBytes // also after unzipping
	MaxWordLength = word.MaxLength
	MaxSymbols    = word.MaxSymbols
	MaxSets       = word.MaxSets // in place of MaxSymbols, if the symbols are sets
)

// Options settle what a file leaves open. With the zero value its content decides.
// A message names the option that would settle a matter, as in Options.Labels=scores.
type Options struct {
	Format   Format
	Symbols  Symbols
	Encoding string      // such as "utf-16le" or "windows-1250"
	Columns  string      // "LEFT,RIGHT,RELATION", "CHOSEN,REJECTED", "WORD,LABEL" or roles, by name or by number from 1
	Labels   string      // "paper", "words", "scores", "costs", "classes", "sum", or a map such as "0=left,1=right,0.5=tie" or "good=4,poor=1"
	Warn     func(error) // hears of what is suspect but readable

	// Explain is told, in one line, how the file was read: its format, which column
	// served as what, which were not used, and how words divide into symbols.
	Explain func(string)

	// Runs is the path of a table of id and word, or of an event log. With it, the sample gives its words by id.
	Runs string

	// AllRuns, with Runs, puts every run of that file into Sample.Runs and its symbols into the alphabet. The sample may then have no answers.
	AllRuns bool

	// Separator stands between the symbols of a word.
	Separator string

	// Sets says that the items of a step have no order. Every symbol is then spelt as a sorted set, such as {a,b} or {}.
	Sets bool

	// Propositions implies Sets, and strikes all other propositions from every step, as
	// Sample.WithPropositions does. In a log they may name columns of 0 and 1.
	Propositions []string

	// MaxMemory bounds the bytes that the sample and its prefix tree may take. Reading
	// stops with mcpdfa.ErrMemory before it would exceed them. Zero means 2 GiB,
	// and less than 32 MiB counts as that much.
	MaxMemory int64
}

const (
	defaultMemory = 2 << 30
	leastMemory   = 32 << 20 // the process takes much of that, so a lower limit is meant for the engines
)

func (o Options) words() word.Options {
	return word.Options{Symbols: word.Unit(o.Symbols), Separator: o.Separator}
}

// ReadFile reads the sample at path. Errors and warnings start with the path.
func ReadFile(path string, opts Options) (*sample.Sample, error) {
	return withFile(path, opts, Read)
}

func withFile[T any](path string, opts Options, read func(io.Reader, Options) (T, error)) (result T, err error) {
	file, err := os.Open(path)
	if err != nil {
		return result, err
	}
	defer file.Close()
	if warn := opts.Warn; warn != nil {
		opts.Warn = func(err error) { warn(fmt.Errorf("%s: %w", path, err)) }
	}
	result, err = read(file, opts)
	if err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return result, err
}

// Read reads a sample. An error names the line and the cause.
func Read(r io.Reader, opts Options) (_ *sample.Sample, err error) {
	budget, runsReadAs := opts.budget(), ""
	var runs *entry.Runs
	if opts.Runs != "" {
		runs, err = withFile(opts.Runs, opts, func(r io.Reader, opts Options) (runs *entry.Runs, err error) {
			opts.Format = ""
			err = opts.collect(r, budget, nil, func(c *entry.Collector) (err error) {
				runsReadAs = "; runs from " + c.String()
				runs, err = c.AsRuns()
				return err
			})
			return runs, err
		})
	}
	if err != nil {
		return nil, err
	}
	var s *sample.Sample
	var readAs string
	err = opts.collect(r, budget, runs, func(c *entry.Collector) (err error) {
		s, err = c.Sample()
		readAs = c.String()
		return err
	})
	if err != nil {
		return nil, err
	}
	if opts.Explain != nil {
		opts.Explain(readAs + runsReadAs)
	}
	return s, nil
}

func (o Options) budget() *text.Budget {
	return &text.Budget{Limit: max(cmp.Or(o.MaxMemory, defaultMemory), leastMemory)}
}

// collect guesses the dialect of a file, gathers its entries and hands them to finish. If the options ask
// for runs and there are none yet, the file lists them. If the guess fails, the dialect's fallback is tried.
func (o Options) collect(r io.Reader, budget *text.Budget, runs *entry.Runs, finish func(*entry.Collector) error) error {
	if o.Warn == nil {
		o.Warn = func(error) {}
	}
	d, err := o.dialect(budget, runs != nil).Open(r, o.Encoding)
	if err != nil {
		return err
	}
	unspent := *budget
	warnings, err := attempt(d, runs, finish)
	if err != nil && d.Refusal != nil {
		return d.Refusal
	}
	if err != nil {
		*budget = unspent
		if fallback := d.Fallback(err); fallback != nil {
			if others, failure := attempt(fallback, runs, finish); failure == nil {
				warnings, err = others, nil
			}
		}
	}
	for _, warning := range warnings {
		o.Warn(warning)
	}
	return err
}

// attempt reads a file in one dialect. It holds back the warnings, which count only if this reading does.
func attempt(d *dialect.Dialect, runs *entry.Runs, finish func(*entry.Collector) error) (warnings []error, err error) {
	warnings = d.Warnings
	d.Warn = func(warning error) { warnings = append(warnings, warning) }
	c, err := entry.Collect(d, runs)
	if err == nil {
		err = finish(c)
	}
	return warnings, err
}

// dialect returns what the options say about a file, before anything is guessed.
func (o Options) dialect(budget *text.Budget, byID bool) dialect.Dialect {
	if o.Format == JSONLines || o.Format == DFAMiner {
		o.Format = JSON
	}
	d := dialect.Dialect{
		Reader: rows.Reader{Format: rows.Format(o.Format), Options: o.words(), Budget: budget, Warn: o.Warn},
		Chosen: o.Columns, Labels: o.Labels, Sets: o.Sets || len(o.Propositions) > 0,
		AllRuns: o.AllRuns && byID, ByID: byID, ListsRuns: !byID && o.Runs != "",
	}
	for _, name := range o.Propositions {
		d.Assumed = append(d.Assumed, text.Compose(text.Trim(name)))
	}
	return d
}

// ParseRelation reads a relation given as a sign or a word, such as ">", "left" or "tie".
func ParseRelation(s string) (pdfa.Relation, bool) { return cell.Relation(s) }

// ParseWord reads one word over a known alphabet, spelt in any way that a sample's words may be.
func ParseWord(alphabet pdfa.Alphabet, word string) (pdfa.Word, error) {
	return Options{}.ParseWord(alphabet, word)
}

// ParseWord is the function of that name, but honours Symbols and Separator.
func (o Options) ParseWord(alphabet pdfa.Alphabet, word string) (pdfa.Word, error) {
	return o.words().Parse(alphabet, word)
}

// ParseSteps reads one word as the propositions that hold at each of its steps. Unlike
// ParseWord it takes sets that the alphabet lacks. A symbol that is no set stands for itself.
func (o Options) ParseSteps(alphabet pdfa.Alphabet, word string) ([][]string, error) {
	return o.words().ParseSteps(alphabet, word)
}
