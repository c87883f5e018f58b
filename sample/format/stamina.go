package format

import (
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// staminaRow cuts a line into its label and its word.
func staminaRow(line string) (label, word string, ok bool) {
	label = line
	if end := strings.IndexFunc(line, text.IsSpace); end >= 0 {
		label, word = line[:end], line[end:]
	}
	if label == "−" || label == "–" { // as word processors write a minus
		label = "-"
	}
	return label, word, label == "+" || label == "-" || label == "?"
}

func (c *collector) readStaMinA(content string) error {
	c.labelled, c.plain = true, divideFields
	for number, line := range text.Lines(content) {
		label, word, ok := staminaRow(line)
		if !ok {
			return text.Errorf(number, "a StaMinA row starts with +, - or ? and a space, not with %s", text.Excerpt(label))
		}
		c.mark(c.written(word, number), label, number)
		if err := c.budget.Err(); err != nil {
			return err
		}
	}
	return nil
}

// divideFields takes whatever stands between spaces for a symbol, quotes and all.
func divideFields(names []string, word string) ([]string, error) {
	if isEmptyWord(word) {
		return names, nil
	}
	return slices.AppendSeq(names, strings.FieldsFuncSeq(word, text.IsSpace)), nil
}
