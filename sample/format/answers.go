package format

import (
	"cmp"
	"maps"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// skipped stands in for the relation of a row that gives no answer.
const skipped = pdfa.Incomparable + 1

// answers reads the relation cells of a table or a JSON file. Such a column
// either names the relation or holds the better word, and only the whole of it
// tells which, so both readings are kept for as long as they hold.
type answers struct {
	*meanings
	known  map[string]pdfa.Relation // by cell
	unsure error                    // the first 0 or 1 that was read as the paper's
	perp   bool                     // a ⊥ was seen, which confirms that reading

	notNames error           // the first cell that names no relation
	asWords  []pdfa.Relation // the rows so far, if their cells hold words
	notWords bool
	proven   bool  // a cell holds a word, and cannot be a code for a side
	differ   error // the first row where the two readings differ
}

func newAnswers(m *meanings) *answers {
	return &answers{meanings: m, known: maps.Clone(m.relations), notWords: len(m.relations) > 0 && !m.winners}
}

// nameSides lets a cell name the better side by its column, as in model_a, or a for short.
func (a *answers) nameSides(left, right string) {
	left, right = labelKey(left), labelKey(right)
	names := map[string]pdfa.Relation{left: pdfa.Better, right: pdfa.Worse}
	if stem, ok := strings.CutSuffix(left, "a"); ok && right == stem+"b" {
		names["a"], names["b"] = pdfa.Better, pdfa.Worse
	}
	for name, relation := range names {
		_, taken := a.known[name]
		_, numeric := number(name)
		if _, plain := ParseRelation(name); !taken && !numeric && !plain && name != "" && !a.winners {
			a.known[name] = relation
		}
	}
}

// parse reads the answer of one row, for the time being as the name of a relation.
func (a *answers) parse(cell, left, right string, line int) (pdfa.Relation, error) {
	relation, err := a.named(cell, line)
	if a.notWords {
		return relation, err
	}
	asWord, holdsWord := a.winner(text.Trim(cell), text.Trim(left), text.Trim(right))
	_, numeric := number(cell)
	switch {
	case holdsWord:
		a.proven = a.proven || err != nil && (!numeric || len(text.Trim(cell)) > 1 && !strings.ContainsAny(cell, ".-"))
		if a.notNames = cmp.Or(a.notNames, err); err == nil && asWord != relation && a.differ == nil {
			a.differ = text.Errorf(line, "the answer %s may name a side or be the better word itself: pass --labels words, or a map such as --labels a=left,b=right",
				text.Excerpt(cell))
		}
	case err == nil && relation != pdfa.Better && relation != pdfa.Worse && (!numeric || a.winners):
		asWord = relation
	case a.proven && text.Trim(cell) == "":
		return 0, text.Errorf(line, "the answer is empty; --labels blank=skip passes over such rows, and --labels words takes it for the empty word")
	case a.proven || a.winners:
		return 0, text.Errorf(line, "the answer %s is neither of the two words, though the column holds words; "+
			"--labels words,ANSWER=MEANING makes it a tie, incomparable or skip", text.Excerpt(cell))
	default:
		a.notWords, a.asWords = true, nil
		return relation, cmp.Or(a.notNames, err)
	}
	a.asWords = append(a.asWords, asWord)
	return relation, nil
}

// winner returns the relation that a cell gives if it holds one of the two words.
func (a *answers) winner(cell, left, right string) (pdfa.Relation, bool) {
	is := func(word string) bool {
		return cell == word || isEmptyWord(cell) && isEmptyWord(word) || text.Compose(cell) == text.Compose(word)
	}
	switch {
	case cell == "" && !a.winners, a.skipsCell(cell):
		return 0, false
	case is(left) && is(right):
		return pdfa.Indifferent, true
	case is(left):
		return pdfa.Better, true
	}
	return pdfa.Worse, is(right)
}

func (a *answers) named(cell string, line int) (pdfa.Relation, error) {
	if relation, ok := a.known[cell]; ok {
		return relation, nil
	}
	relation, err := a.lookUp(text.Trim(cell), line)
	if err == nil {
		a.known[cell] = relation
	}
	return relation, err
}

func (a *answers) lookUp(cell string, line int) (pdfa.Relation, error) {
	if a.skipsCell(cell) {
		return skipped, nil
	}
	if relation, ok := a.known[labelKey(cell)]; ok {
		return relation, nil
	}
	if relation, ok := ParseRelation(cell); ok {
		a.perp = a.perp || cell == "⊥" || cell == "⟂"
		return relation, nil
	}
	value, numeric := number(cell)
	switch {
	case cell == "":
		return 0, text.Errorf(line, "the relation is empty; --labels blank=skip passes over such rows")
	case isNoAnswer(cell):
		return skipped, nil
	case weakSign(cell) == cell:
		return 0, text.Errorf(line, "%w", errWeak(cell))
	case len(a.relations) > 0:
		return 0, text.Errorf(line, "--labels does not say what %s means", text.Excerpt(cell))
	case !numeric:
		return 0, text.Errorf(line, "unknown relation %s: use > < ~ | or left, right, tie, incomparable, skip, or map it with --labels", text.Excerpt(cell))
	}
	if a.unsure == nil {
		a.unsure = text.Errorf(line, "numeric labels such as %s mean different things in different data sets: "+
			"pass --labels paper (1 left is better, 0 tie, ⊥ incomparable) or a map such as --labels 0=left,1=right,0.5=tie", text.Excerpt(cell))
	}
	switch {
	case len(cell) > 1 && isDigits(cell): // 00 and 01 are words
	case value == 0:
		return pdfa.Indifferent, nil
	case value == 1:
		return pdfa.Better, nil
	}
	return 0, a.unsure
}

func isNoAnswer(cell string) bool {
	switch text.Key(cell) {
	case "unsure", "notsure", "unknown", "dontknow", "idontknow", "donotknow", "canttell", "cannottell", "noanswer", "unanswered", "abstain", "abstained", "pass":
		return true
	}
	return isMissing(cell)
}

// settle chooses between the two readings. It returns the relations of the rows if their cells held words.
func (a *answers) settle() ([]pdfa.Relation, error) {
	switch {
	case a.winners, !a.notWords && a.proven:
		return a.asWords, nil
	case a.notNames != nil:
		return nil, a.notNames
	case !a.perp && a.unsure != nil: // the numbers were read by a convention that the file never confirmed
		return nil, a.unsure
	case !a.notWords && !a.perp:
		return nil, a.differ
	}
	return nil, nil
}
