package dialect

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// A file may give an output for each input. That calls for a Mealy machine, which is not learnt here. Read as
// words with classes it would give a wrong model, so it is refused by name.

// checkOutputs refuses a table with an output for each input. If only its cells suggest that, it warns.
func (h *header) checkOutputs() error {
	switch isMealy := h.isMealy(); {
	case isMealy && h.IsLog():
		return fmt.Errorf("%q changes within a run: %w", h.Name(Mark), errMealy)
	case isMealy:
		return fmt.Errorf("%w; if the output is the class of a whole word, use Options.Labels=classes", errMealy)
	case !h.Has(Word) || h.ListsRuns || h.Settled(Mark) || h.Labels != "" || h.Scale != cell.ByContent:
	case len(h.below) > 2 && areAsLong(h.cells(h.below, Word), h.cells(h.below, Mark)) && len(h.joined(Mark).values) > 2:
		h.warnf(h.line(), "%q is read as the class of a whole word, but may have an output for each input, as for a Mealy machine; Options.Labels=classes confirms it", h.Name(Mark))
	}
	return nil
}

// isMealy reports whether a column named output has one for each input: as many in each row, or one a row in runs of several.
func (h *header) isMealy() bool {
	if !strings.HasPrefix(text.Key(h.Name(Mark)), "output") || h.Chosen+h.Labels != "" {
		return false
	}
	outputs := h.cells(h.below, Mark)
	if h.IsLog() {
		return conflicts(h.cells(h.below, ID), outputs) > 0
	}
	inputs := h.cells(h.below, Word)
	ids := h.find(h.Layout, cell.IDColumns+" state")
	inRuns := ids != nil && !strings.HasPrefix(h.keys[ids[0]], "user") && repeats(rows.Column(h.below, ids[0]))
	return areAsLong(inputs, outputs) || inRuns && cell.All(inputs, func(s string) bool { return countItems(s) == 1 })
}

// areAsLong reports whether each output has as many names or characters as its input, and some have several.
func areAsLong(inputs, outputs []string) bool {
	for _, length := range []func(string) int{countItems, utf8.RuneCountInString} {
		sameLength := func(input, output string) bool {
			return length(input) == length(output) && (length(input) < 2 || !cell.IsLabel(output))
		}
		if slices.EqualFunc(inputs, outputs, sameLength) && slices.ContainsFunc(inputs, func(s string) bool { return length(s) > 1 }) {
			return true
		}
	}
	return false
}

func countItems(s string) int {
	return len(strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(" ,;[]", r) }))
}

var errMealy = errors.New("these are inputs with outputs, which need a Mealy machine, and those are not supported")

// refuseMealy refuses a file of labelled words if all have the same label and every symbol looks like input/output.
func (g *glance) refuseMealy() error {
	isPair := func(name string) bool { return strings.Index(name, "/") > 0 }
	var label, example string
	err := g.While(func(r *rows.Row) bool {
		names := word.AppendFields(nil, r.Cells[0][:min(len(r.Cells[0]), text.Long)])
		label = cmp.Or(label, r.Cells[1])
		example = cmp.Or(example, cmp.Or(names...))
		return r.Cells[1] == label && cell.All(names, isPair)
	})
	if err == nil && example != "" && g.Options == (word.Options{}) {
		return text.Errorf(g.numbers[0], "%w; if %s is one symbol, use Options.Symbols=words", errMealy, text.Excerpt(example))
	}
	return nil
}
