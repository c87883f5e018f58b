package entry

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/dialect"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Runs holds the words that a second file names by their ids.
type Runs struct {
	list         []namedRun     // in the order of the file
	byID         map[string]int // where 1 and 1.0 are one id
	propositions []string       // that the file names
	symbols      int            // how many different ones a log has
	spelt        bool           // as in a Collector
}

type namedRun struct {
	id      string
	symbols []string
}

// find returns the run with an id. The id ε is the empty word, unless a run has it.
func (r *Runs) find(id string) (namedRun, error) {
	i, ok := r.byID[cell.ClassName(id)]
	switch {
	case ok:
		return r.list[i], nil
	case id == "ε":
		return namedRun{}, nil
	}
	return namedRun{}, fmt.Errorf("no run in Options.Runs has the id %s", text.Excerpt(id))
}

// AsRuns returns the entries of a file that lists runs.
func (c *Collector) AsRuns() (*Runs, error) {
	if err := c.inferNotation(new(word.Evidence)); err != nil {
		return nil, err
	}
	runs := &Runs{byID: map[string]int{}, propositions: c.Propositions, symbols: len(c.wordIndex[symbol]), spelt: c.spelt}
	for i, entry := range c.entries {
		id := strings.Clone(text.Compose(c.values[c.valueOf[i]].text))
		names, err := c.symbols(nil, &c.spellings[entry.Left])
		if at, known := runs.byID[cell.ClassName(id)]; !known {
			runs.byID[cell.ClassName(id)] = len(runs.list)
			runs.list = append(runs.list, namedRun{id, names})
		} else if err == nil && !slices.Equal(runs.list[at].symbols, names) {
			err = fmt.Errorf("the id %s has two different words; if each row is an event, use Options.Columns=event=%s", text.Excerpt(id), c.Name(dialect.Word))
		}
		const headerBytes = 48 // a string's header, in a list that has grown by doubling
		if err := cmp.Or(err, c.Budget.Spend(len(names)*headerBytes)); err != nil {
			return nil, text.AtLine(int(entry.Line), err)
		}
	}
	return runs, nil
}

// entryIDs returns for each entry the ids of its words, or nil if words have none. The entries must still refer to spellings.
func (c *Collector) entryIDs() [][2]string {
	if c.runs == nil && !c.IsLog() {
		return nil
	}
	idOf := func(w sample.WordID) string {
		sp := &c.spellings[w]
		if c.runs == nil {
			return sp.text
		}
		run, _ := c.runs.find(sp.text) // a fault is reported when the word is divided
		return run.id
	}
	ids := make([][2]string, len(c.entries))
	for i, entry := range c.entries {
		ids[i][0] = idOf(entry.Left)
		if !c.single {
			ids[i][1] = idOf(entry.Right)
		}
	}
	return ids
}

// spellAllRuns adds every run to the spellings, so that the alphabet has their symbols.
func (c *Collector) spellAllRuns() {
	for _, run := range c.runs.list {
		c.word(run.id, runID, 0)
	}
}

// allRuns returns every run as a word over the sample's alphabet.
func (c *Collector) allRuns(alphabet pdfa.Alphabet) []sample.Run {
	index := alphabet.Index()
	runs := make([]sample.Run, len(c.runs.list))
	for i, run := range c.runs.list {
		runs[i] = sample.Run{ID: run.id, Word: make(pdfa.Word, len(run.symbols))}
		for at, name := range run.symbols {
			runs[i].Word[at] = index[cmp.Or(c.renamed[name], name)]
		}
	}
	return runs
}
