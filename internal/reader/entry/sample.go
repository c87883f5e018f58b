package entry

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/dialect"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Sample settles what the entries mean, divides the words into symbols, and returns the result.
func (c *Collector) Sample() (*sample.Sample, error) {
	var b sample.Builder
	var evidence word.Evidence
	var ids [][2]string
	if c.AllRuns {
		c.spellAllRuns()
	}
	for _, step := range []func() error{
		c.settleAnswers, c.readWeights, c.dropIncomplete, c.compareWithinQuestions,
		func() error { return c.inferNotation(&evidence) },
		func() error {
			ids = c.entryIDs()
			return c.resolve(&b, &evidence)
		},
		func() error { return c.addEntries(&b) },
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	s := b.Sample()
	s.Labelled = c.single && s.Ratings == nil
	c.addDetails(s)
	if ids != nil {
		s.IDs = slices.Concat(ids, make([][2]string, s.Len()-len(ids))) // classes add entries that no row has
	}
	if c.AllRuns {
		s.Runs = c.allRuns(s.Alphabet)
	}
	if len(c.Alphabet) == 0 && !c.spelt {
		evidence.CheckAlphabet(s.Propositions())
	}
	if s.Len() == 0 && len(s.Alphabet) == 0 {
		c.Warn(errors.New("the sample is empty"))
	}
	if c.Assumed != nil {
		projected, err := s.WithPropositions(c.Assumed...)
		if err != nil {
			return nil, err
		}
		s = projected
	}
	return s, c.checkTree(s)
}

// readWeights gives each value its weight, which is 1 for an empty cell. If one cannot be read, none is kept.
func (c *Collector) readWeights() error {
	weights, anyPositive := make([]float64, len(c.values)), false
	for i, v := range c.values {
		weight, ok := cell.Number(cmp.Or(v.weight, "1"))
		if mark, _ := thousandsMark(v.weight); !ok || weight < 0 || mark == "," && c.Delimiter != ';' {
			c.Warn(text.Errorf(v.line, "the weight %s in %q is not a plain number from 0 up, so no weights are kept", text.Excerpt(v.weight), c.Name(dialect.Weight)))
			return nil
		}
		weights[i] = weight
		anyPositive = anyPositive || weight > 0
	}
	if len(weights) > 0 && !anyPositive && !c.Settled(dialect.Weight) {
		c.Warn(fmt.Errorf("%q is 0 in every row, so it is not read as weights", c.Name(dialect.Weight)))
		return nil
	}
	for i, v := range c.values {
		c.values[i].counts = weights[i]
		c.weighted = c.weighted || v.weight != ""
	}
	return nil
}

// dropIncomplete removes the entries without an answer, a word or any weight, and reports all the rows that are skipped.
func (c *Collector) dropIncomplete() error {
	hasMissingWords, kept := c.hasMissingWords(), 0
	for i, entry := range c.entries {
		switch {
		case entry.Relation == noAnswer || hasMissingWords && (c.isMissing(entry.Left) || c.isMissing(entry.Right)):
			c.unanswered.add(int(entry.Line))
		case c.weighted && c.values[c.valueOf[i]].counts == 0:
			c.weightless.add(int(entry.Line))
		default:
			c.entries[kept], c.valueOf[kept] = entry, c.valueOf[i]
			kept++
		}
	}
	c.entries, c.valueOf = c.entries[:kept], c.valueOf[:kept]
	if c.weightless.count > 0 {
		c.dropWeightlessValues()
	}
	lack := "answer"
	if c.isScored() {
		lack = "score"
	} else if c.single {
		lack = "label"
	}
	if hasMissingWords {
		lack = "word (NA) or no " + lack
	}
	switch {
	case kept > 0:
	case c.AllRuns:
		return nil
	case c.unanswered.count > 0 && c.single && !hasMissingWords:
		return text.Errorf(c.unanswered.first, "no word has a %s, so there is nothing to learn from or to check", lack)
	case c.unanswered.count+c.weightless.count > 0:
		return text.Errorf(cmp.Or(c.unanswered.first, c.weightless.first), "every answer is skipped, so there is nothing to learn from or to check")
	}
	c.reportSkipped(c.unanswered, "no "+lack, "")
	c.reportSkipped(c.wordless, "no word", "; write ε for the empty word")
	if !c.Settled(dialect.Weight) {
		c.reportSkipped(c.weightless, fmt.Sprintf("the weight 0 in %q", c.Name(dialect.Weight)), "; "+c.LeaveOrConfirm(&c.Layout, dialect.Weight))
	}
	return nil
}

// dropWeightlessValues forgets the values of weight 0, so that their scores and classes make no ranks.
func (c *Collector) dropWeightlessValues() {
	renumbered := make([]int32, len(c.values))
	kept := c.values[:0]
	for i, v := range c.values {
		renumbered[i] = int32(len(kept))
		if v.counts > 0 {
			kept = append(kept, v)
		}
	}
	c.values = kept
	for i, v := range c.valueOf {
		c.valueOf[i] = renumbered[v]
	}
}

func (c *Collector) reportSkipped(skipped tally, what, advice string) {
	total := len(c.entries) + c.unanswered.count + c.wordless.count + c.weightless.count
	if skipped.count == 1 {
		c.Warn(text.Errorf(skipped.first, "1 of %d rows has %s, and is skipped%s", total, what, advice))
	} else if skipped.count > 1 {
		c.Warn(fmt.Errorf("%d of %d rows have %s, and are skipped; the first is on line %d%s", skipped.count, total, what, skipped.first, advice))
	}
}

// addDetails gives the entries of s their weights and raters, if any has one.
func (c *Collector) addDetails(s *sample.Sample) {
	weights, raters := make([]float64, len(c.values)), make([]string, len(c.values))
	for i, v := range c.values {
		weights[i] = v.counts
		raters[i] = strings.Clone(cell.ClassName(text.Compose(v.rater))) // it is a part of the whole file
	}
	if c.weighted {
		s.Weights = spread(weights, c.valueOf, s.Len(), 1)
	}
	if cmp.Or(raters...) != "" {
		s.Raters = spread(raters, c.valueOf, s.Len(), "")
	}
}

// spread gives each of n entries what its value has. The further entries that classes need get the rest.
func spread[T any](byValue []T, valueOf []int32, n int, rest T) []T {
	all := slices.Repeat([]T{rest}, n)
	for i, v := range valueOf {
		all[i] = byValue[v]
	}
	return all
}

// checkTree stops if the prefix tree of s would be over the budget. Most samples
// would fit even if their words shared no prefix, and need no closer look.
func (c *Collector) checkTree(s *sample.Sample) error {
	count := len(s.Words) + s.Len()
	for _, w := range s.Words {
		count += len(w)
	}
	if c.Budget.Allows(treeBytes * count) {
		return nil
	}
	_, bytes := s.TreeSize()
	return c.Budget.Spend(int(bytes))
}
