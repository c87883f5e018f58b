package word

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Options are what the user says about words.
type Options struct {
	Symbols   Unit
	Separator string
}

// Validate refuses options that make no sense.
func (o Options) Validate() error {
	switch {
	case o.Symbols != "" && o.Symbols != Chars && o.Symbols != Names:
		return fmt.Errorf("Options.Symbols is chars or words, not %q", o.Symbols)
	case o.Symbols == Chars && o.Separator != "":
		return errors.New("Options.Separator cannot be used with Options.Symbols=chars")
	case strings.ContainsAny(o.Separator, brackets+quotes+"_") && o.Separator != "_":
		return fmt.Errorf("Options.Separator=%q: a separator cannot hold brackets or quotes, or mix _ with other text", o.Separator)
	}
	return nil
}

// CheckWhole refuses options that would divide a symbol which the file gives whole.
func (o Options) CheckWhole(name string) error {
	const reason = "cannot be used, since the file lists its symbols and %s is one of them"
	switch separator := text.Trim(o.Separator); {
	case separator != "" && len(pieces(name, separator)) > 1:
		return fmt.Errorf("Options.Separator "+reason, text.Excerpt(name))
	case o.Symbols == Chars && !IsCharacter(name):
		return fmt.Errorf("Options.Symbols=chars "+reason, text.Excerpt(name))
	}
	return nil
}

// Separated returns the notation of words that have the user's separator.
func (o Options) Separated(words ...string) Notation {
	n := Notation{Unit: Items, Separator: o.Separator}
	if text.Trim(n.Separator) != "" || n.Separator == " " {
		n.Separator = text.Trim(n.Separator)
	}
	if n.Separator == "" {
		n.Listed = cell.All(words, isWrapped) && slices.ContainsFunc(words, isPrintedList)
	} else if SeparatorIn(words, n.Separator) == "" {
		n.Listed = SeparatorIn(insides(words), n.Separator) != ""
	}
	return n
}

// Parse reads one word, in the first notation that fits the alphabet.
func (o Options) Parse(alphabet pdfa.Alphabet, word string) (pdfa.Word, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if a := slices.Index(alphabet, word); a >= 0 && word != "ε" {
		return pdfa.Word{pdfa.Symbol(a)}, nil
	}
	word = text.Compose(text.Trim(word))
	looksPrinted := o.Separator == "" && (isPrintedList(word) || SeparatorIn([]string{word}, separators...) != "")
	var failure error // under the likeliest notation
	for i, n := range o.candidates(alphabet, word) {
		w, err := n.parse(alphabet.Index(), word)
		if err == nil {
			return w, nil
		}
		if i == 0 || i == 1 && looksPrinted {
			failure = err
		}
	}
	return nil, failure
}

func (o Options) candidates(alphabet pdfa.Alphabet, word string) []Notation {
	plain := o.plain(alphabet)
	listed := Notation{Unit: Items, Listed: true, Separator: listSeparator(insides([]string{word}))}
	separated := Notation{Unit: Items, Separator: SeparatorIn([]string{word}, separators...)}
	if o.Separator != "" {
		plain = o.Separated()
		separated = plain
		listed.Separator = plain.Separator
	}
	switch {
	case o.Symbols == Chars:
		return []Notation{plain}
	case isWrapped(word):
		return []Notation{plain, listed, separated}
	}
	return []Notation{plain, separated}
}

// plain returns the notation without brackets or separators for words over an alphabet.
func (o Options) plain(alphabet []string) Notation {
	if cell.All(alphabet, IsCharacter) {
		return Notation{Unit: cmp.Or(o.Symbols, Chars)}
	}
	return Notation{Unit: cmp.Or(o.Symbols, Names)}
}

func (n Notation) parse(index map[string]pdfa.Symbol, word string) (pdfa.Word, error) {
	names, err := n.Divide(nil, word)
	w := make(pdfa.Word, len(names))
	for i, name := range names {
		a, ok := index[name]
		if !ok {
			return nil, fmt.Errorf("symbol %s is not in the alphabet", text.Excerpt(name))
		}
		w[i] = a
	}
	return w, err
}

// Evidence is what a file shows of its notation. It needs all the words, since a single one with a space makes all
// symbols names.
type Evidence struct {
	Options
	Words     []string // distinct, trimmed and not empty
	Lines     []int    // where each first stands
	Alphabet  []string // if the file states it
	HasNames  bool     // a word that the file gives as a list has a symbol of several characters
	HasFields bool     // the format puts spaces between symbols
	Sets      bool     // the user says that the symbols are sets
	Warn      func(error)

	notation Notation
	warned   bool
}

// Infer returns the notation of the words. It warns if another is possible, and refuses if neither is more likely.
func (e *Evidence) Infer() (_ Notation, err error) {
	unstated := e.Options == Options{} && len(e.Alphabet) == 0 && !e.HasFields
	if unstated && len(e.Words) > 2 && LookLikeIDs(e.Words) {
		e.warnf(0, "cells such as %s may be the ids of runs, but are read as words: "+
			"Options.Runs names the file that gives each id its word, and Options.Symbols confirms that they are words", text.Excerpt(e.Words[0]))
	}
	if e.Separator != "" {
		e.notation = e.Separated(e.Words...)
		e.checkSeparator()
		return e.notation, nil
	}
	if n, ok := e.setNotation(); ok && e.Symbols != Chars && (n.Unit == Names || e.Symbols == "" || e.Sets) && !e.fitsAlphabet() {
		e.notation = n
		return n, nil
	}
	if e.Symbols != Chars && slices.ContainsFunc(e.Words, mayBePrinted) && !e.fitsAlphabet() {
		e.notation, err = e.printed()
	}
	if err == nil && e.notation.Unit == "" {
		e.notation.Unit, err = e.unit()
	}
	return e.notation, err
}

// fitsAlphabet reports whether plain division gives only symbols that the file states.
func (e *Evidence) fitsAlphabet() bool {
	plain, index := e.plain(e.Alphabet), pdfa.Alphabet(e.Alphabet).Index()
	return len(index) > 0 && cell.All(e.Words, func(word string) bool {
		_, err := plain.parse(index, word)
		return err == nil
	})
}

// unit decides what the symbols of plain words are.
func (e *Evidence) unit() (Unit, error) {
	switch {
	case e.Symbols == Chars:
		return Chars, nil
	case e.HasFields:
		e.checkSingleFields()
		return Fields, nil
	case e.Symbols != "" || len(e.Alphabet) > 0:
		return e.plain(e.Alphabet).Unit, nil
	case e.HasNames || slices.ContainsFunc(e.Words, func(word string) bool { return HasSpace(word) || word[0] == '"' }):
		return Names, e.checkSpaces()
	}
	return Chars, e.checkCharacters()
}

// warnf warns about word i, unless there has been a warning about the notation already.
func (e *Evidence) warnf(i int, format string, args ...any) {
	if !e.warned {
		e.warned = true
		e.Warn(text.Errorf(e.Lines[i], format, args...))
	}
}

// Room returns about how many bytes it takes to divide a long word in any notation, and 0 for a short one.
func (o Options) Room(word string) int {
	const symbolBytes = 24 // a name and its number
	if len(word) < text.Long {
		return 0
	}
	items := 0
	if o.Separator != "" || mayBePrinted(word) {
		items = len(word) - len(text.Key(word)) + strings.Count(word, cmp.Or(o.Separator, ","))
	}
	spaces := strings.Count(word, " ") + strings.Count(word, "\t")
	return items*text.CellBytes + max(spaces, min(len(word), MaxLength))*symbolBytes
}
