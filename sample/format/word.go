package format

import (
	"errors"
	"fmt"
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

func (t token) isEmptyWord() bool { return !t.quoted && (t.text == "ε" || t.text == "ϵ") }

func tokenize(word string) ([]token, error) {
	var tokens []token
	for word = text.Trim(word); word != ""; word = strings.TrimLeftFunc(word, text.IsSpace) {
		if len(tokens) == MaxWordLength {
			return nil, errLongWord
		}
		end := strings.IndexFunc(word, text.IsSpace)
		if end < 0 {
			end = len(word)
		}
		t := token{text: word[:end]}
		if word[0] == '"' {
			quoted, err := strconv.QuotedPrefix(word)
			t.text, _ = strconv.Unquote(quoted)
			if err != nil || !utf8.ValidString(t.text) {
				return nil, fmt.Errorf("the quoted symbol in %s is not closed, or has a bad escape", text.Excerpt(word))
			}
			t, end = token{text.Compose(t.text), true}, len(quoted)
		}
		tokens, word = append(tokens, t), word[end:]
	}
	return tokens, nil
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

// divide returns the symbols of a written word.
func (mode Symbols) divide(word string) ([]string, error) {
	tokens, err := tokenize(word)
	if err != nil || len(tokens) == 1 && tokens[0].isEmptyWord() {
		return nil, err
	}
	var names []string
	for _, t := range tokens {
		switch {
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

// divideList returns the symbols of a word printed as a list: ['a', 'b'].
func divideList(word string) ([]string, error) {
	if word == "" || text.Trim(word[1:len(word)-1]) == "" {
		return nil, nil
	}
	names := strings.Split(word[1:len(word)-1], ",")
	for i, name := range names {
		name = text.Trim(name)
		if len(name) > 1 && (name[0] == '"' || name[0] == '\'') && name[len(name)-1] == name[0] {
			name = name[1 : len(name)-1]
		}
		if strings.ContainsAny(name, `"'\`) {
			return nil, fmt.Errorf("cannot tell the symbols of the list %s: give such words as JSON Lines", text.Excerpt(word))
		}
		names[i] = name
	}
	return names, nil
}

// ParseWord reads one word over a known alphabet, spelt as in a .pref file.
func ParseWord(alphabet pdfa.Alphabet, word string) (pdfa.Word, error) {
	mode := Words
	if allCharacters(alphabet) {
		mode = Chars
	}
	index := alphabet.Index()
	if a, ok := index[word]; ok && word != "ε" {
		return pdfa.Word{a}, nil
	}
	names, err := mode.divide(text.Compose(word))
	w := make(pdfa.Word, len(names))
	for i, name := range names {
		var ok bool
		if w[i], ok = index[name]; !ok {
			return nil, fmt.Errorf("symbol %s is not in the alphabet", text.Excerpt(name))
		}
	}
	return w, err
}
