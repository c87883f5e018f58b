package entry

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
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
		c.settleAnswers, c.dropIncomplete, c.compareWithinQuestions,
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
		s.IDs = append(ids, make([][2]string, s.Len()-len(ids))...) // classes need further entries
	}
	if c.AllRuns {
		s.Runs = c.allRuns(s.Alphabet)
	}
	if len(c.Alphabet) == 0 && !c.spelt {
		evidence.CheckAlphabet(s.Alphabet)
	}
	if s.Len() == 0 && len(s.Alphabet) == 0 {
		c.Warn(errors.New("the sample is empty"))
	}
	return s, c.checkTree(s)
}

// dropIncomplete removes the entries without an answer or a word, and reports all the rows that are skipped.
func (c *Collector) dropIncomplete() error {
	hasMissingWords, kept := c.hasMissingWords(), 0
	for i, entry := range c.entries {
		if entry.Relation == noAnswer || hasMissingWords && (c.isMissing(entry.Left) || c.isMissing(entry.Right)) {
			c.skip(int(entry.Line))
			continue
		}
		c.entries[kept], c.valueOf[kept] = entry, c.valueOf[i]
		kept++
	}
	c.entries, c.valueOf = c.entries[:kept], c.valueOf[:kept]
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
	case c.skipped == 0, kept == 0 && c.AllRuns:
	case kept == 0 && c.single && !hasMissingWords:
		return text.Errorf(c.firstSkipped, "no word has a %s, so there is nothing to learn from or to check", lack)
	case kept == 0:
		return text.Errorf(c.firstSkipped, "every answer is skipped, so there is nothing to learn from or to check")
	case c.skipped == 1:
		c.Warn(text.Errorf(c.firstSkipped, "1 of %d rows has no %s, and is skipped", kept+1, lack))
	default:
		c.Warn(fmt.Errorf("%d of %d rows have no %s, and are skipped; the first is on line %d", c.skipped, kept+c.skipped, lack, c.firstSkipped))
	}
	return nil
}

// addDetails gives the entries of s their weights and raters, if any has one. An empty weight is 1.
func (c *Collector) addDetails(s *sample.Sample) {
	weights, raters := slices.Repeat([]float64{1}, len(c.values)), make([]string, len(c.values))
	weighted, spoilt := false, false
	for i, v := range c.values {
		raters[i] = strings.Clone(cell.ClassName(text.Compose(v.rater))) // it is a part of the whole file
		if v.weight == "" || spoilt {
			continue
		}
		weight, ok := cell.Number(v.weight)
		mark, _ := thousandsMark(v.weight)
		weights[i], weighted = weight, true
		spoilt = !ok || weight < 0 || mark == "," && c.Delimiter != ';'
		if spoilt {
			c.Warn(text.Errorf(v.line, "the weight %s is not a plain number from 0 up, so no weights are kept", text.Excerpt(v.weight)))
		}
	}
	if weighted && !spoilt {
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
