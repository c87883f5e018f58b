package dialect

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
)

// Names give columns their roles, but a name can mislead: model_a may hold the name of an agent
// while events_a holds the word. So each column without a role is judged by its cells. If it could
// play a role that the user has not settled, it is a rival for that role, and there is a warning.
// A known name never makes a rival by itself. It only lowers the bar where cells cannot decide,
// as between a score and a reaction time.

// A contest is about one role.
type contest struct {
	role    Role
	what    string // the role in plain words
	isRival func(*column) bool
}

// contests returns those for the roles that this kind of table has. A column enters only the first that it fits.
func (h *header) contests() []contest {
	switch {
	case h.IsLog():
		log := h.log()
		return []contest{
			{Time, "the order of events", log.mayOrder}, {ID, "a part of the id", log.mayBeIDPart}, {ID, "the id", log.mayBeID},
			{Mark, "the label or score", log.mayBeMark}, {Event, "the events", log.mayBeEvents}, {Proposition, "a proposition", log.mayBeProposition},
		}
	case h.Has(Left):
		return []contest{{Answer, "the answer", h.mayBeAnswer}, {Left, "the words", h.mayBeWords(Left, Right)}, {Tie, "whether the words tie", h.mayBeTies}}
	case h.Has(Accepted):
		return []contest{{Accepted, "the words", h.mayBeWords(Accepted, Rejected)}}
	case h.ListsRuns:
		return []contest{{Word, "the words", h.mayBeWords(Word)}}
	}
	return []contest{{Word, "the words", h.mayBeWords(Word)}, {Mark, "the label or score", h.mayBeMark}}
}

// warnOfRivals warns once for each role that has rivals, and returns the columns that are rivals for none.
func (h *header) warnOfRivals() (rest []*column) {
	const mostJudged = 1000 // a wider table is a matrix of measurements, and judging all of it would take seconds
	unused := h.unused()
	for _, index := range unused[:min(len(unused), mostJudged)] {
		if !slices.Contains(h.warnedOf, index) {
			rest = append(rest, h.column(index))
		}
	}
	for _, contest := range h.contests() {
		var rivals []*column
		if contest.role == ID && h.Has(Rater) && !h.Settled(Rater) { // each rater may number the runs afresh
			rater := h.column(h.Columns[Rater][0])
			if contest.isRival(rater) {
				rivals = append(rivals, rater)
			}
		}
		rest = slices.DeleteFunc(rest, func(c *column) bool {
			isCopy := slices.Equal(c.cells, h.cells(h.below, contest.role)) // so that it makes no difference
			isRival := !isCopy && contest.isRival(c)
			if isRival {
				rivals = append(rivals, c)
			}
			return isRival || isCopy
		})
		if rivals != nil && !h.Settled(contest.role) {
			h.warnOfContest(contest, rivals, rest)
		}
	}
	return rest
}

func (h *header) warnOfContest(contest contest, rivals, rest []*column) {
	r := contest.role
	if len(rivals) == 1 && (r == Left || r == Accepted) { // its twin may have too few rows to show what it is
		if i := slices.IndexFunc(rest, func(c *column) bool { return c.sharesSymbols(rivals[0]) }); i >= 0 {
			rivals = append(rivals, rest[i])
			slices.SortFunc(rivals, func(a, b *column) int { return cmp.Compare(a.index, b.index) })
		}
	}
	var columns []int
	for _, c := range rivals {
		columns = append(columns, c.index)
	}
	other, settled := h.Layout, []Role{r}
	other.Columns[r] = columns[:1]
	switch {
	case r == Left || r == Accepted:
		settled = append(settled, r+1)
		if len(columns) > 1 {
			other.Columns[r+1] = columns[1:2]
		}
	case r == ID && contest.what != "the id":
		other.Columns[ID] = append(columns[:1:1], h.Columns[ID]...)
	case r == Time && rivals[0].holdsTimes() && !isTimeOfDay(rivals[0].values[0]) && slices.ContainsFunc(h.cells(h.below, Time), isTimeOfDay):
		other.Columns[Time] = append(columns[:1:1], h.Columns[Time]...)
	case r == Mark:
		other.Scale = scaleOf(rivals[0])
	case r == Proposition:
		other.Columns[Proposition] = columns
	}
	used := "no column is read as that"
	if h.Has(r) {
		used = "the choice is " + h.quoted(slices.Concat(h.Columns[r], h.Columns[settled[len(settled)-1]]))
	} else if r == Proposition {
		used = "only the events in " + h.quoted(h.Columns[Event]) + " are read"
	}
	h.warnf(h.line(), "%s could be %s, but %s; %s reads it so, and %s confirms the guess",
		h.quoted(columns), contest.what, used, h.advice(other, settled...), h.advice(h.Layout, settled...))
}

// quoted lists the names of columns for a message.
func (l *Layout) quoted(columns []int) string {
	columns = slices.Compact(slices.Clone(columns))
	var names []string
	for _, column := range columns[:min(len(columns), mostListed)] {
		names = append(names, text.Excerpt(l.ColumnName(column)))
	}
	if more := len(columns) - len(names); more > 0 {
		names = append(names, strconv.Itoa(more)+" more")
	}
	return strings.Join(names, " and ")
}

// mayBeWords returns the test for rivals of the words in some roles.
func (h *header) mayBeWords(roles ...Role) func(*column) bool {
	words := h.joined(roles...)
	return func(c *column) bool {
		if h.ByID {
			isKnown := func(id string) bool { return slices.Contains(words.values, id) }
			return !c.holdsNumbers() && slices.ContainsFunc(c.values, isKnown)
		}
		hasWordName := c.isNamedLike(cell.WordColumns+" "+cell.MoreWordColumns) || h.isInNamedPair(c.index)
		if hasWordName && (c.holdsNames() && !c.holdsLabels() || len(c.values) > 0 && !words.holdsSequences() && namesWords(c.name) && !c.holdsIDs()) {
			return true
		}
		return c.holdsSequences() || c.sharesSymbols(words) || words.holdsIDs() && c.holdsNames() && c.hasSeveralNames() && !c.holdsRemarks()
	}
}

// isInNamedPair reports whether a column and another are named as two words are.
func (h *header) isInNamedPair(column int) bool {
	return slices.ContainsFunc(h.namedPairs(), func(pair []int) bool { return slices.Contains(pair, column) })
}

// mayBeAnswer reports whether a column names sides or relations, holds the better words, or holds codes for answers.
func (h *header) mayBeAnswer(c *column) bool {
	isAnswer := func(s string) bool { return h.isAnswer(h.Layout, s) }
	hasAnswerName := c.isNamedLike(cell.AnswerColumns + " " + cell.WinnerColumns + " " + cell.LikertColumns)
	switch {
	case h.holdsAnswers(h.Layout, c.cells): // a few remarks may read as answers too, such as "same"
		return c.isMostlyFilled() || cell.All(c.values, isAnswer) || hasAnswerName
	case c.holdsLabels():
		return h.Has(Answer) && (hasAnswerName || !c.isNamedLike(designNames))
	case c.holdsNumbers():
		return h.Has(Answer) && hasAnswerName && c.hasFewValues()
	}
	return h.holdsWinners(c)
}

// holdsWinners reports whether most cells are one of their row's two words, or one-hot answers.
func (h *header) holdsWinners(c *column) bool {
	winners := 0
	for i, s := range c.cells {
		_, isOneHot := cell.OneHot(s)
		if isOneHot || s != "" && (s == h.Cell(&h.below[i], Left) || s == h.Cell(&h.below[i], Right)) {
			winners++
		}
	}
	saysTheSame := !h.Has(Answer) && slices.Equal(c.cells, h.cells(h.below, Left))
	return 2*winners > len(c.cells) && !saysTheSame
}

// mayBeTies reports whether a column of true and false may say that a better and a worse word are not so after all.
func (h *header) mayBeTies(c *column) bool {
	return !h.Has(Answer) && !h.Has(Tie) && c.holdsLabels() && !c.isNamedLike(designNames)
}

// markNamesKnown are all names for labels, scores and classes.
const markNamesKnown = cell.LabelColumns + " " + cell.ScoreColumns + " " + cell.CostColumns + " " + cell.ClassColumns + " " + cell.MoreMarkColumns + " " + cell.RankColumns

// designNames are those of columns that say where a row belongs in a study, and not how good its word is.
const designNames = cell.IDColumns + " " + cell.QuestionColumns + " " + cell.RaterColumns + " " + cell.SeedColumns + " " + cell.TimeColumns + " " + cell.WeightColumns

// mayBeMark reports whether a column could hold labels, scores or classes. Positive numbers
// that hardly repeat count only under the name of a score, since a reaction time looks the same.
func (h *header) mayBeMark(c *column) bool {
	switch {
	case len(c.values) == 0 || c.holdsProse() || c.holdsTimes():
		return false
	case c.isNamedLike(markNamesKnown) || c.isNamedLike(cell.Names(keyOf(h.Name(Mark)))):
		return len(c.values) > 1 || !h.IsLog() && len(h.below) == 1
	case c.holdsLabels():
		return !c.holdsNumbers() || !c.isNamedLike(designNames)
	case c.isNamedLike(designNames) || !c.isMostlyFilled() && !h.IsLog():
		return false
	case c.holdsNumbers():
		isNegative := func(s string) bool { return s[0] == '-' }
		return slices.ContainsFunc(c.values, isNegative) || c.hasFewValues() && !c.followsDesign()
	}
	marks := h.joined(Mark)
	areClasses := !marks.holdsLabels() && !marks.holdsNumbers()
	return areClasses && c.hasFewValues() && !c.holdsIDs() && !c.hasSeveralNames()
}

// followsDesign reports whether numbers come in blocks or count up, as those of sessions and trials do.
func (c *column) followsDesign() bool {
	return inStretches(c.cells) || countsSteps(make([]string, len(c.cells)), c.cells)
}

// scaleOf returns how a column would be read if it held the marks.
func scaleOf(c *column) cell.Scale {
	switch {
	case c.holdsLabels():
		return cell.ByContent
	case !c.holdsNumbers():
		return cell.Classes
	case c.isNamedLike(cell.CostColumns + " " + cell.RankColumns):
		return cell.Costs
	}
	return cell.Scores
}
