package word

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
)

const (
	settles      = "; Options.Symbols=chars or words settles it"
	shortestName = 3 // characters; a shorter piece is more likely a part of a string
)

// checkSpaces looks for evidence that a space is a typing error. One space makes all symbols of the file names, so a
// stray one would change every word.
func (e *Evidence) checkSpaces() error {
	var spaced, solid, quoted []int // words of several symbols, of one long symbol, and of one in quotes
	var symbols []string
	counts := map[string]int{}
	for i, word := range e.Words {
		var err error
		symbols, err = Notation{Unit: Names}.Divide(symbols[:0], word)
		switch {
		case err != nil:
			return text.AtLine(e.Lines[i], err)
		case len(symbols) > 1:
			spaced = append(spaced, i)
		case word[0] == '"':
			quoted = append(quoted, i)
		case !IsCharacter(word):
			solid = append(solid, i)
		}
		for _, name := range symbols {
			if len(counts) <= MaxSymbols { // more would change nothing
				counts[name]++
			}
		}
	}
	names := slices.Collect(maps.Keys(counts))
	letters := countRunes(names)
	long := slices.DeleteFunc(names, IsCharacter)
	switch {
	case len(spaced) == 0 && len(quoted) > 0:
		return text.Errorf(e.Lines[quoted[0]], "%s may be one symbol or a word in quotes: use Options.Symbols=words, or remove the quotes", text.Printable(e.Words[quoted[0]]))
	case len(spaced) == 0, e.Sets && slices.ContainsFunc(long, isGroup):
	case len(spaced) < len(solid) && letters <= len(counts):
		return text.Errorf(e.Lines[spaced[0]], "the space in %s would make every word a list of names, %d in all, though the words look like strings of %d characters: "+
			"remove it, or use Options.Symbols=chars or Options.Symbols=words", text.Excerpt(e.Words[spaced[0]]), len(counts), letters)
	case len(spaced) < max(len(solid), 2) && len(solid) > 0 && looksBroken(e.Words[spaced[0]], counts):
		e.warnf(spaced[0], "few words have a space, but that in %s makes the symbols names such as %s"+settles, text.Excerpt(e.Words[spaced[0]]), text.Excerpt(e.Words[solid[0]]))
	case len(long) == 1 && counts[long[0]] == 1 && letters < len(counts): // it is spelt with the others, so a space was forgotten
		i := slices.IndexFunc(e.Words, func(word string) bool { return strings.Contains(word, long[0]) })
		e.warnf(max(i, 0), "%s is read as one symbol, though all others are characters"+settles, text.Excerpt(long[0]))
	}
	return nil
}

// looksBroken reports whether a word looks like one string with a stray space: a piece is too short for a name, and
// no piece occurs anywhere else.
func looksBroken(word string, counts map[string]int) bool {
	parts := text.Fields(word)
	isShort := func(part string) bool { return utf8.RuneCountInString(part) < shortestName }
	return slices.ContainsFunc(parts, isShort) && cell.All(parts, func(part string) bool { return counts[part] == 1 })
}

// checkCharacters looks at words that are about to be cut into characters. It warns or refuses if their punctuation
// looks like a separator, or like brackets around the word.
func (e *Evidence) checkCharacters() error {
	i := slices.IndexFunc(e.Words, func(word string) bool {
		return strings.ContainsFunc(word, isPunctuation) && strings.ContainsFunc(word, isAlphanumeric)
	})
	if i < 0 {
		return nil
	}
	word := e.Words[i]
	sign := word[strings.IndexFunc(word, isPunctuation):]
	sign = strings.TrimSuffix(sign, strings.TrimLeftFunc(sign, isPunctuation))
	inner, long, few := splitsWell(e.Words, sign)
	switch {
	case cell.All(e.Words, isEnclosed), strings.ContainsAny(sign, brackets+quotes) && (inner || long):
		e.warnf(i, "each character of %s is read as a symbol, brackets and quotes too"+settles, text.Excerpt(word))
	case inner && long && few:
		return text.Errorf(e.Lines[i], "%s may be names with %q between them, one name, characters, or an id: "+
			"use Options.Separator='%[2]s', Options.Symbols=words, Options.Symbols=chars or Options.Runs", text.Excerpt(word), sign)
	case inner || long || slices.Contains(separators, sign):
		e.warnf(i, "%q is read as a symbol; if it stands between symbols use Options.Separator='%[1]s', and if not, Options.Symbols=chars", sign)
	}
	return nil
}

func isEnclosed(word string) bool {
	_, quoted := unquote(word)
	return quoted || isWrapped(word) || isIn(openers, word[0]) && isIn(closers, word[len(word)-1])
}

// splitsWell tries a sign as the separator. It reports whether the sign always has text on both sides, whether all
// pieces are long enough for names, and whether there are fewer different pieces than different characters.
func splitsWell(words []string, sign string) (inner, long, few bool) {
	inner, long = true, true
	names := map[string]bool{}
	for _, word := range words {
		for piece := range strings.SplitSeq(word, sign) {
			inner = inner && piece != ""
			long = long && (piece == "" || utf8.RuneCountInString(piece) >= shortestName)
			if long && len(names) <= MaxSymbols {
				names[piece] = true
			}
		}
	}
	return inner, long, len(names) < countRunes(slices.Collect(maps.Keys(names)))
}

// checkSingleFields warns if the format puts spaces between symbols, but no word has a space. The words may then be
// strings of characters.
func (e *Evidence) checkSingleFields() {
	i := slices.IndexFunc(e.Words, func(word string) bool { return !IsCharacter(word) })
	if i >= 0 && e.Symbols == "" && !slices.ContainsFunc(e.Words, HasSpace) {
		e.warnf(i, "%s is read as one symbol, and no word has two; Options.Symbols=chars, Options.Symbols=words or Options.Separator settles it", text.Excerpt(e.Words[i]))
	}
}

// checkSeparator warns if the user's separator stands in no word.
func (e *Evidence) checkSeparator() {
	n := e.notation
	if n.Separator != "" && !n.Listed && !cell.All(e.Words, IsCharacter) && SeparatorIn(e.Words, n.Separator) == "" {
		e.warnf(0, "no word has the separator %q, so each is one symbol", e.Separator)
	}
}

// CheckNames warns of an unquoted symbol of a word that looks like a piece of a list, or like several symbols.
func (e *Evidence) CheckNames(word string, names []string) {
	if e.notation.Unit == Chars || e.notation.Listed {
		return
	}
	for at, name := range names {
		if e.warned || IsPlainSet(name) || !strings.ContainsFunc(name, isPunctuation) || strings.Contains(word, text.Quote(name)) {
			continue
		}
		separator := separatorLike(name, 0 < at && at < len(names)-1)
		top, balanced := Outline(name)
		switch {
		case IsCharacter(name) && strings.ContainsFunc(name, isArrow) && slices.ContainsFunc(e.Words, hasDirection):
		case e.Sets && separator != name && balanced: // it stands between the items of a set
		case separator != "" && e.Separator == "":
			e.warnf(slices.Index(e.Words, word), "%s is read as a symbol; if %q stands between symbols, use Options.Separator='%[2]s'", text.Excerpt(name), separator)
		case !balanced && len(name) > 1, name[0] == '\'' && top != name:
			e.warnf(slices.Index(e.Words, word), "%s is read as a symbol, though it looks like a piece of a printed list", text.Excerpt(name))
		}
	}
}

// separatorLike returns a separator that stands in a symbol. A symbol between two others may be one itself, as | or / is.
func separatorLike(name string, isBetween bool) string {
	separator := SeparatorIn([]string{name}, separators...)
	if separator == "" && isBetween && strings.TrimFunc(name, isDivider) == "" {
		return name
	}
	return separator
}

func isPunctuation(r rune) bool {
	if r < utf8.RuneSelf && isNameByte(byte(r)) { // as most are
		return r == '_'
	}
	return unicode.IsPunct(r) || unicode.Is(unicode.Sm, r) && r != '∅' || r == '^' || isArrow(r)
}

func isArrow(r rune) bool { return '←' <= r && r <= '⇿' || '➔' <= r && r <= '➾' }

func isDivider(r rune) bool { return strings.ContainsRune(">|/:-–—·•»›", r) || isArrow(r) }

// placeholders are what people and programs write for no word, in lower case.
const placeholders cell.Names = "nan null none n/a eps epsilon lambda λ ∅ - empty <empty> (empty) <eps> ''"

// CheckAlphabet warns of symbols that are probably mistakes: a word meant as the empty one, one symbol typed in two
// ways, or stray punctuation.
func (e *Evidence) CheckAlphabet(alphabet []string) {
	i := slices.IndexFunc(e.Words, func(word string) bool {
		return len(word) <= len("epsilon") && placeholders.Has(strings.ToLower(word))
	})
	hasLetters := strings.ContainsFunc(strings.Join(alphabet, ""), isAlphanumeric)
	if i >= 0 && e.Symbols == "" && hasLetters && Foreign(e.Words[i], e.Words) {
		e.warnf(i, "%s is not read as the empty word, which is ε or nothing; Options.Symbols=chars or words confirms it", text.Excerpt(e.Words[i]))
	}
	marks := slices.DeleteFunc(slices.Clone(alphabet), func(name string) bool { return normalised(name) != "" })
	if twins := Twins(alphabet); twins != "" {
		e.Warn(fmt.Errorf("%s are read as different symbols", twins))
	} else if len(marks) == 1 && len(alphabet) > 1 && !e.warned {
		e.Warn(fmt.Errorf("%s is read as a symbol", text.Excerpt(marks[0])))
	}
}

// Foreign reports whether a word has a symbol that no other word has.
func Foreign(word string, words []string) bool {
	symbols := []string{word}
	if !slices.ContainsFunc(words, HasSpace) {
		symbols = characters(nil, word)
	}
	return !cell.All(symbols, func(name string) bool {
		return slices.ContainsFunc(words, func(other string) bool { return other != word && strings.Contains(other, name) })
	})
}

// Twins quotes two names that differ only in letter case, final punctuation or the way a number is written. It
// returns nothing if there are none.
func Twins(names []string) string {
	seen := map[string]string{}
	for _, name := range names {
		key := normalised(name)
		if twin, ok := seen[key]; ok && key != "" {
			return text.Excerpt(twin) + " and " + text.Excerpt(name)
		}
		seen[key] = name
	}
	return ""
}

func normalised(name string) string {
	if isGroup(name) && name[0] == '[' {
		name = "(" + name[1:len(name)-1] + ")"
	}
	if strings.Contains(name, ".") && cell.IsNumber(name) {
		return cell.Key(name)
	}
	return strings.ToLower(norm.NFKC.String(strings.TrimRight(text.Trim(name), ",;.")))
}

// An id is a number with some fixed text around it, as in run_12.mp4, or else a hash or UUID.
var (
	numberedID = lazy.Regexp(`^([\pL_/#-]*)(\d{1,6})(\.\pL\w+)?$`)
	hashID     = lazy.Regexp(`^[\da-f-]{8,}$`)
)

// LookLikeIDs reports whether distinct words are more likely the names of runs.
func LookLikeIDs(words []string) bool {
	if len(words) < 2 || !strings.ContainsAny(words[0], "0123456789") {
		return false
	}
	const mostOfHex = 12 // of its sixteen digits, which a few hashes will use
	few := words[:min(len(words), mostOfHex)]
	sameLength := cell.All(words, func(word string) bool { return len(word) == len(words[0]) })
	if sameLength && countRunes(few) >= mostOfHex && cell.All(few, hashID().MatchString) {
		return true
	}
	var numbers []int
	first := numberedID().FindStringSubmatch(words[0])
	for _, word := range words {
		match := numberedID().FindStringSubmatch(word)
		oddlyPadded := len(word) > 1 && word[0] == '0' && !sameLength
		if match == nil || match[1] != first[1] || oddlyPadded {
			return false
		}
		number, _ := strconv.Atoi(match[2])
		numbers = append(numbers, number)
	}
	// Ids are numbered without large gaps, or use any digits. Words over a small alphabet of digits do neither.
	dense := slices.Max(numbers)-slices.Min(numbers) < 2*len(numbers)
	digits := strings.ReplaceAll(strings.Join(words, ""), "0", "")
	firstFew := "12345678"[:min(countRunes([]string{digits}), 8)]
	return dense || strings.Trim(digits, firstFew) != ""
}
