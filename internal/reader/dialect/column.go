package dialect

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// A column holds the first cells under one name. Its methods say what kind of content they are.
type column struct {
	index  int
	name   string
	cells  []string // one for each row
	filled []string // those that are not empty or missing
	values []string // the same, sorted and each once
}

func (h *header) column(index int) *column {
	c := newColumn(rows.Column(h.below, index))
	c.index, c.name = index, h.names[index]
	return c
}

// joined returns the cells of some roles as one column, one role after the other.
func (h *header) joined(roles ...Role) *column {
	var cells []string
	for _, r := range roles {
		if h.Has(r) {
			cells = append(cells, h.cells(h.below, r)...)
		}
	}
	return newColumn(cells)
}

func newColumn(cells []string) *column {
	c := &column{cells: cells}
	for _, s := range cells {
		if s != "" && !cell.IsMissing(s) {
			c.filled = append(c.filled, s[:min(len(s), judgedBytes)])
		}
	}
	c.values = distinct(c.filled)
	return c
}

// judgedBytes is how much of a long cell is looked at. It holds enough symbols to show whether they repeat.
const judgedBytes = 512

// isNamedLike reports whether the name, or a part of it such as "score" in mean_score2, is one of the names.
func (c *column) isNamedLike(names cell.Names) bool {
	parts := strings.FieldsFunc(strings.ToLower(c.name), func(r rune) bool { return !unicode.IsLetter(r) })
	return names.Has(text.Key(c.name)) || slices.ContainsFunc(parts, func(part string) bool { return len(part) > 1 && names.Has(part) })
}

// isMostlyFilled tells a column of data from one of remarks, which most rows lack.
func (c *column) isMostlyFilled() bool { return 2*len(c.filled) > len(c.cells) }

func (c *column) holdsNumbers() bool { return len(c.values) > 0 && cell.All(c.values, cell.IsNumber) }

func (c *column) holdsTimes() bool {
	return len(c.values) > 0 && cell.All(c.values, func(s string) bool {
		_, ok := cell.Time(s)
		return ok
	})
}

// holdsLabels reports whether the cells say true or false, and both occur.
func (c *column) holdsLabels() bool { return len(c.values) > 1 && cell.All(c.values, cell.IsLabel) }

// holdsProse reports whether some cell is a sentence: it has a space, and ends as a sentence does.
func (c *column) holdsProse() bool {
	return slices.ContainsFunc(c.values, func(s string) bool { return word.HasSpace(s) && strings.ContainsAny(s[len(s)-1:], ".!?") })
}

// holdsRemarks reports whether the cells may be free comments: some are empty, or they are phrases that share few words.
func (c *column) holdsRemarks() bool {
	const fewestPhrases = 4 // fewer are more likely conditions, such as "at home" and "in the lab"
	return slices.Contains(c.cells, "") || len(c.values) >= fewestPhrases && c.hasSeveralNames() && !c.holdsSequences()
}

// holdsNames reports whether the cells are text that is no sentence, time or id.
func (c *column) holdsNames() bool {
	return len(c.values) > 1 && c.isMostlyFilled() && !c.holdsNumbers() && !c.holdsTimes() && !c.holdsProse() && !c.holdsIDs()
}

// holdsIDs reports whether the cells are numbered names such as run7, or hashes.
func (c *column) holdsIDs() bool { return word.LookLikeIDs(c.values) }

// hasFewValues reports whether the cells are drawn from a short list, as ratings and categories are and measurements are not.
func (c *column) hasFewValues() bool {
	const longestScale = 11 // a rating from 0 to 10
	return len(c.values) > 1 && len(c.values) <= longestScale && mostlyRepeat(len(c.values), len(c.filled))
}

// mostlyRepeat reports whether there are at least three cells to every two different values. A stricter
// test would miss runs of two steps, and a laxer one would take measurements that happen to be equal for categories.
func mostlyRepeat(values, cells int) bool { return 3*values <= 2*cells }

// holdsSequences reports whether the cells look like words: they are lists, or a few symbols recur in them in different places.
func (c *column) holdsSequences() bool {
	switch {
	case len(c.values) < 2 || !c.isMostlyFilled():
		return false
	case cell.All(c.values, func(s string) bool { return s[0] == '[' }):
		isFraction := func(s string) bool { return cell.IsNumber(s) && strings.Contains(s, ".") }
		return !slices.ContainsFunc(symbolsOf(c.values[0], false), isFraction)
	case c.holdsNumbers() && !slices.ContainsFunc(c.values, hasLeadingZero), c.holdsTimes(), c.holdsProse(), c.holdsIDs():
		return false
	}
	inCharacters := !c.hasSeveralNames()
	uses := c.symbolUses(inCharacters)
	recurring, moving := 0, 0
	for _, use := range uses {
		if use.count > 1 {
			recurring++
		}
		if use.moves {
			moving++
		}
	}
	isSmall := !inCharacters || len(uses) <= min(len(c.values), mostCharacters)
	return isSmall && moving > 0 && 2*recurring >= len(uses)
}

// mostCharacters bounds an alphabet of characters. With more, people's names would pass for words.
const mostCharacters = 10

func hasLeadingZero(s string) bool { return len(s) > 1 && s[0] == '0' && cell.IsDigits(s) }

// hasSeveralNames reports whether some cell has several symbols with something between them.
func (c *column) hasSeveralNames() bool {
	return slices.ContainsFunc(c.values, func(s string) bool { return len(symbolsOf(s, false)) > 1 })
}

// sharesSymbols reports whether the cells are words over the symbols of other words.
func (c *column) sharesSymbols(words *column) bool {
	inCharacters := !words.hasSeveralNames() && !c.hasSeveralNames()
	known := words.symbolUses(inCharacters)
	if !c.isMostlyFilled() || len(c.values) < 2 || inCharacters && len(known) >= mostCharacters || c.holdsIDs() {
		return false
	}
	uses, foreign := c.symbolUses(inCharacters), 0
	for symbol := range uses {
		if _, ok := known[symbol]; !ok {
			foreign++
		}
	}
	isLong := func(s string) bool { return len(symbolsOf(s, inCharacters)) > 1 }
	return 3*foreign <= len(uses) && (foreign == 0 || !c.holdsNumbers()) && slices.ContainsFunc(c.values, isLong)
}

// A use says how a symbol occurs in the different cells of a column.
type use struct {
	count, place int
	moves        bool // it stands at more than one place
}

func (c *column) symbolUses(inCharacters bool) map[string]use {
	uses := map[string]use{}
	for _, s := range c.values {
		for place, symbol := range symbolsOf(s, inCharacters) {
			u := uses[symbol]
			uses[symbol] = use{u.count + 1, place, u.moves || u.count > 0 && u.place != place}
		}
	}
	return uses
}

// symbolsOf splits a cell into characters, or at every usual separator. It is only a guess, since the notation of the file is not known yet.
func symbolsOf(s string, inCharacters bool) []string {
	if inCharacters {
		return strings.Split(s, "")
	}
	return strings.FieldsFunc(strings.ReplaceAll(s, "->", " "), func(r rune) bool { return text.IsSpace(r) || strings.ContainsRune(`,;|→[](){}"'`, r) })
}

// moments returns the cells as numbers or as times in seconds, or nil if one is neither.
func moments(cells []string) []float64 {
	at := make([]float64, len(cells))
	for i, s := range cells {
		if n, ok := cell.Number(s); ok {
			at[i] = n
		} else if t, ok := cell.Time(s); ok {
			at[i] = float64(t.Unix()) + float64(t.Nanosecond())/float64(time.Second)
		} else {
			return nil
		}
	}
	return at
}

// groups returns the numbers of the rows with each key, in the order of the file.
func groups(keys []string) (all [][]int) {
	index := map[string]int{}
	for row, key := range keys {
		if _, ok := index[key]; !ok {
			index[key] = len(all)
			all = append(all, nil)
		}
		all[index[key]] = append(all[index[key]], row)
	}
	return all
}

// conflicts counts the values that differ from the first with the same key. Blank ones differ from none.
func conflicts(keys, values []string) (n int) {
	first := map[string]string{}
	for i, key := range keys {
		if first[key] == "" {
			first[key] = values[i]
		} else if values[i] != "" && values[i] != first[key] {
			n++
		}
	}
	return n
}

// paired joins two columns into keys that are equal only where both are.
func paired(a, b []string) []string {
	keys := make([]string, len(a))
	for i := range keys {
		keys[i] = a[i] + "\x00" + b[i]
	}
	return keys
}

func distinct(cells []string) []string { return slices.Compact(slices.Sorted(slices.Values(cells))) }

func repeats(cells []string) bool { return len(distinct(cells)) < len(cells) }

// inStretches reports whether equal cells stand together.
func inStretches(cells []string) bool {
	return len(slices.Compact(slices.Clone(cells))) == len(distinct(cells))
}

func all[T any](list []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(list, func(item T) bool { return !holds(item) })
}
