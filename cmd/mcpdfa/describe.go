package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/internal/base/aalpy"
	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

const (
	columnSymbols = 16 // with more symbols, a column for each would not fit a line
	shownSymbols  = 40 // a state's shortest word is cut if it is longer
)

// listedGaps is the most unsupported transitions that are listed one by one. Twice
// as many would make a model file too large to be read back.
const listedGaps = 1 << 22

// learnt returns the model file for a model of s. The file records the lower bound, and the
// transitions and ranks that no word of s supports.
func learnt(s *sample.Sample, m *pdfa.PDFA, lowerBound int) (*pdfa.File, error) {
	if !slices.Equal(s.Alphabet, m.Alphabet) {
		return nil, fmt.Errorf("%w: the model has not the sample's alphabet", mcpdfa.ErrInternal)
	}
	named := *s.Guarded(m)
	named.RankNames = s.RankNames(m)
	if s.Ratings != nil && !s.Ratings.Ordered { // an order can only be the one that keeps very many classes apart
		named.Better = nil
	}
	m = cutDown(s, &named)
	gaps, err := verify.Gaps(s, m, listedGaps)
	if err != nil {
		return nil, err
	}
	result := &pdfa.Result{Status: pdfa.Consistent, LowerBound: lowerBound, Unsupported: gaps, Idle: s.IdleNames(), Propositions: s.AssumedPropositions()}
	if lowerBound == m.States() {
		result.Status = pdfa.Minimal
	}
	return &pdfa.File{Model: m, Result: result}, nil
}

const gapLegend = "? marks what no word of the sample supports."

// describe renders a model for a person.
func describe(file *pdfa.File) render {
	return func(w io.Writer) error {
		m := file.Model
		head, legend := []string{modelSymbolsLine(m)}, []string{""}
		if r := file.Result; r != nil && len(r.Idle)+len(r.Propositions) > 0 {
			head = append(head, "Assumed:  "+pdfa.Assumption(r.Idle, r.Propositions))
		}
		if m.Accepting != nil {
			head = append(head, fmt.Sprintf("DFA:      %s, %d accepting", plural(m.States(), "state"), len(m.AcceptingStates())), "")
		} else {
			head = append(head, fmt.Sprintf("PDFA:     %s, %s", plural(m.States(), "state"), plural(m.Ranks, "rank")), "")
			legend = append(legend, orderLines(m)...)
		}
		if m.Guards != nil {
			return sequence(lines(head...), guardTable(file).WriteText, lines(legend...), lines(guardLegend(file)...))(w)
		}
		legend = append(legend, gapLines(file)...)
		return sequence(lines(head...), stateTable(file), lines(legend...))(w)
	}
}

// gapLines explain how a table of states shows what the sample leaves open.
func gapLines(file *pdfa.File) []string {
	switch {
	case !file.HasGaps():
		return nil
	case len(file.Model.Alphabet) > columnSymbols:
		return []string{gapLegend, "Transitions that no word takes are not listed."}
	}
	return []string{gapLegend}
}

// stateRows has a row for each state. If the symbols are few, it also has a column for each of them.
func stateRows(file *pdfa.File) (rows table.Table, openTransitions [][]bool) {
	m := file.Model
	openTransitions, openRanks := file.Unsupported()
	rows = table.Table{{"state", "word", "rank"}}
	for q, word := range dag.Heads[pdfa.Symbol](m.Next, m.Initial, shownSymbols) {
		rank := m.FormatRank(m.Rank[q])
		if m.Accepting != nil {
			rows[0][2], rank = "accepting", yesNo(m.Accepts(pdfa.State(q)))
		}
		reachedBy := shortenHead(m.Alphabet, word, shownSymbols)
		if word.Labels == nil {
			reachedBy = "(unreachable)"
		}
		rows.Add(q, reachedBy, rank+mark(openRanks[q]))
	}
	if len(m.Alphabet) > columnSymbols {
		return rows, openTransitions
	}
	for a, name := range symbolNames(m.Alphabet) {
		rows[0] = append(rows[0], "on "+name)
		for q, next := range m.Next {
			rows[q+1] = append(rows[q+1], strconv.Itoa(int(next[a]))+mark(openTransitions[q][a]))
		}
	}
	return rows, openTransitions
}

// modelLaTeX renders the table of describe for a paper, with its legend below it.
func modelLaTeX(file *pdfa.File) render {
	m := file.Model
	var notes []string
	if m.Accepting == nil {
		notes = orderLines(m)
	}
	if r := file.Result; r != nil && len(r.Idle)+len(r.Propositions) > 0 {
		notes = append(notes, "Assumed: "+pdfa.Assumption(r.Idle, r.Propositions)+".")
	}
	if m.Guards != nil {
		return guardTable(file).LaTeX(append(notes, guardLegend(file)...)...)
	}
	notes = append(notes, gapLines(file)...)
	rows, openTransitions := stateRows(file)
	if len(m.Alphabet) <= columnSymbols {
		return rows.LaTeX(notes...)
	}
	// A line of a page cannot hold all transitions of a state, so each gets a row.
	long, names := table.Table{append(rows[0], "on", "goes to")}, symbolNames(m.Alphabet)
	for q, next := range m.Next {
		long = append(long, append(rows[q+1], "", ""))
		for a, to := range next {
			if !openTransitions[q][a] {
				long.Add("", "", "", names[a], to)
			}
		}
	}
	return long.LaTeX(notes...)
}

func stateTable(file *pdfa.File) render {
	m, names := file.Model, symbolNames(file.Model.Alphabet)
	rows, openTransitions := stateRows(file)
	if len(names) <= columnSymbols {
		return rows.WriteText
	}
	for i := range rows {
		rows[i] = append(rows[i], "")
	}
	// Each row lists its supported transitions. There may be millions, so they are spelt a row at a time.
	return func(w io.Writer) error {
		return rows.WriteTails(w, func(line []byte, row int) []byte {
			if row == 0 {
				return append(line, "transitions"...)
			}
			for a, to := range m.Next[row-1] {
				if !openTransitions[row-1][a] {
					line = append(append(line, names[a]...), "→"...)
					line = append(strconv.AppendInt(line, int64(to), 10), ' ')
				}
			}
			return line
		})
	}
}

func mark(unsupported bool) string {
	if unsupported {
		return "?"
	}
	return ""
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func shorten(alphabet pdfa.Alphabet, w pdfa.Word, most int) string {
	return shortenHead(alphabet, dag.Head[pdfa.Symbol]{Labels: w, Length: len(w)}, most)
}

// shortenHead is shorten for a word of which only the first symbols are known.
func shortenHead(alphabet pdfa.Alphabet, w dag.Head[pdfa.Symbol], most int) string {
	if w.Length > most {
		return fmt.Sprintf("%s… (%d symbols)", alphabet.Format(w.Labels[:most/2]), w.Length)
	}
	return alphabet.Format(w.Labels)
}

// orderLines gives a chain on one line, and otherwise a line for each rank with those directly below it.
func orderLines(m *pdfa.PDFA) []string {
	if len(m.Better) == 0 {
		return []string{"Rank order: no rank is better than another"}
	}
	graph, _ := dag.New(m.Ranks, m.Better)
	if graph.Height() == m.Ranks {
		return []string{"Rank order, best first: " + strings.Join(each(graph.Order(), m.FormatRank), ", ")}
	}
	list := []string{"Rank order:"}
	for _, r := range graph.Order() {
		below := each(graph.From(r), func(pair [2]pdfa.Rank) string { return m.FormatRank(pair[1]) })
		if len(below) > 0 {
			list = append(list, fmt.Sprintf("  %s is better than %s", m.FormatRank(r), enumerate(below)))
		}
	}
	return list
}

// enumerate spells a list that is not empty as "a, b and c".
func enumerate(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// emitModel writes a model, for which summary is the text.
func (c *command) emitModel(file *pdfa.File, summary render) error {
	switch format := c.out.format; {
	case format == formatJSON && c.out.modelJSON != nil:
		return c.emit(c.out.modelJSON, summary)
	case format == formatJSON, format == formatText:
		return c.emit(file.WriteJSON, summary)
	case format == formatLaTeX:
		return c.emit(modelLaTeX(file), summary)
	case format == formatPrefLTLf:
		return c.emit(file.WritePrefLTLf, summary)
	case format == formatRewardMachine:
		return c.emitRewardMachine(file, summary)
	case format == formatDOT && (file.Model.Accepting == nil || file.Model.Guards != nil):
		return c.emit(file.WriteDOT, summary)
	case format == formatDOT, format == formatAALpy:
		if altered := slices.DeleteFunc(slices.Clone(file.Model.Alphabet), aalpy.Keeps); len(altered) > 0 {
			c.warn(fmt.Errorf("AALpy would load %s under another name, such as %s; mcpdfa reads the file back as it is",
				plural(len(altered), "symbol"), text.Excerpt(altered[0])))
		}
		return c.emit(file.WriteAALpy, summary)
	}
	return c.emitPicture(file, summary)
}

// emitRewardMachine writes a model as a reward machine. If a model that was just
// learnt for a file has no such form, it is kept as DOT, so that the work is not lost.
func (c *command) emitRewardMachine(file *pdfa.File, summary render) error {
	err := c.emit(func(w io.Writer) error { return file.WriteRewardMachine(w, c.warn) }, summary)
	if !errors.Is(err, pdfa.ErrPartialOrder) {
		return err
	}
	advice := "mcpdfa show --order total makes a chain that keeps every preference"
	if c.sample != nil && c.flags.Lookup("order") != nil {
		advice = "use --order total; if answers say that words are incomparable, save the model, and " + advice
	}
	err = fmt.Errorf("%w: %s", pdfa.ErrPartialOrder, advice)
	if c.sample == nil || c.out.path == "" {
		return err
	}
	return c.keepDOT(file, summary, err)
}

// emitJudged writes a model, and the verdict on it even if the model takes up standard output.
func (c *command) emitJudged(file *pdfa.File, summary, verdict render) error {
	if err := c.emitModel(file, sequence(summary, verdict)); err != nil {
		return err
	}
	return c.showVerdict(verdict)
}

// showVerdict writes a verdict to standard error, unless it was a part of the text.
func (c *command) showVerdict(verdict render) error {
	if c.aside() == io.Writer(os.Stderr) {
		return verdict(os.Stderr)
	}
	return nil
}
