package format

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

var (
	errLongWord = fmt.Errorf("a word is over the limit of %d symbols", MaxWordLength)
	errAlphabet = fmt.Errorf("the alphabet is over the limit of %d symbols", MaxSymbols)
	errNameless = errors.New("a symbol has an empty name")
	errEpsilon  = errors.New(`ε is the empty word and stands alone; for a symbol of that name write "ε" in quotes`)
)

// A token is a run of text between spaces, or a quoted symbol.
type token struct {
	text   string
	quoted bool
}

func (t token) isEmptyWord() bool { return !t.quoted && isEmptyWord(t.text) }

func isEmptyWord(word string) bool { return word == "" || word == "ε" || word == "ϵ" }

// tokens yields the tokens of a word, and ends after an error.
func tokens(word string) iter.Seq2[token, error] {
	return func(yield func(token, error) bool) {
		for word := text.Trim(word); word != ""; word = strings.TrimLeftFunc(word, text.IsSpace) {
			end := strings.IndexFunc(word, text.IsSpace)
			if end < 0 {
				end = len(word)
			}
			t := token{text: word[:end]}
			if word[0] == '"' {
				quoted, err := strconv.QuotedPrefix(word)
				t.text, _ = strconv.Unquote(quoted)
				if err != nil || !utf8.ValidString(t.text) {
					yield(t, errQuote(word))
					return
				}
				t, end = token{text.Compose(t.text), true}, len(quoted)
			}
			if word = word[end:]; !yield(t, nil) {
				return
			}
		}
	}
}

func errQuote(s string) error {
	return fmt.Errorf("the quoted symbol in %s is not closed, or has a bad escape", text.Excerpt(s))
}

// countFields counts the runs between spaces in a long text, and gives 0 for a short one.
func countFields(s string) (n int) {
	if len(s) >= longText {
		for range strings.FieldsFuncSeq(s, text.IsSpace) {
			n++
		}
	}
	return n
}

// characters appends what a reader would call the characters of s: an accent
// stays with its letter, and an emoji stays whole.
func characters(list []string, s string) []string {
	for state := -1; s != "" && len(list) <= MaxWordLength; {
		if s[0] < utf8.RuneSelf && (len(s) == 1 || s[1] < utf8.RuneSelf) {
			list, s, state = append(list, s[:1]), s[1:], -1
			continue
		}
		var character string
		character, s, _, state = uniseg.FirstGraphemeClusterInString(s, state)
		list = append(list, character)
	}
	return list
}

func isCharacter(s string) bool {
	_, rest, _, _ := uniseg.FirstGraphemeClusterInString(s, -1)
	return rest == ""
}

// A divider appends the symbols of a written word to names.
type divider func(names []string, word string) ([]string, error)

func (mode Symbols) divide(names []string, word string) ([]string, error) {
	if isEmptyWord(text.Trim(word)) {
		return names, nil
	}
	for t, err := range tokens(word) {
		switch {
		case err != nil:
			return nil, err
		case len(names) > MaxWordLength:
			return nil, errLongWord
		case t.isEmptyWord(), mode == Chars && !t.quoted && strings.Contains(t.text, "ε"):
			return nil, errEpsilon
		case mode == Chars && !t.quoted:
			names = characters(names, t.text)
		default:
			names = append(names, t.text)
		}
	}
	return names, nil
}

// ParseWord reads one word over a known alphabet, spelt in any way that a sample's words may be.
func ParseWord(alphabet pdfa.Alphabet, word string) (pdfa.Word, error) {
	return Options{}.ParseWord(alphabet, word)
}

// ParseWord is the function of that name, but honours Symbols and Separator.
func (o Options) ParseWord(alphabet pdfa.Alphabet, word string) (pdfa.Word, error) {
	if err := o.checkDivision(); err != nil {
		return nil, err
	}
	if a := slices.Index(alphabet, word); a >= 0 && word != "ε" {
		return pdfa.Word{pdfa.Symbol(a)}, nil
	}
	word = text.Compose(text.Trim(word))
	index := alphabet.Index()
	var failure error
	for i, divide := range o.readings(alphabet, word) {
		names, err := divide(nil, word)
		w := make(pdfa.Word, len(names))
		for i, name := range names {
			var ok bool
			if w[i], ok = index[name]; !ok && err == nil {
				err = fmt.Errorf("symbol %s is not in the alphabet", text.Excerpt(name))
			}
		}
		if err == nil {
			return w, nil
		}
		if i == 0 || i == 1 && o.Separator == "" && (isPrintedList(word) || separatorIn([]string{word}, separators...) != "") {
			failure = err
		}
	}
	return nil, failure
}

// readings returns the ways to divide a single word, of which the alphabet picks the first that fits.
func (o Options) readings(alphabet pdfa.Alphabet, word string) []divider {
	var ways []divider
	inside, listed := unwrap(word)
	switch {
	case o.Separator != "":
		n := separatedBy(o.Separator, nil)
		if ways = append(ways, n.divide); listed {
			ways = append(ways, notation{true, n.separator}.divide)
		}
		return ways
	case o.Symbols == Chars:
		return []divider{Chars.divide}
	case o.Symbols == "" && allCharacters(alphabet):
		ways = append(ways, Chars.divide)
	default:
		ways = append(ways, Words.divide)
	}
	if listed {
		ways = append(ways, notation{true, listSeparator([]string{inside})}.divide)
	}
	return append(ways, notation{separator: separatorIn([]string{word}, separators...)}.divide)
}
