package format

import (
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

var heading = lazy.Regexp(`^(?:\[([\w ]+)\]|([\w ]+):)$`)

// listSide tells whether a name such as positive or negative_samples is that of a list of accepted or of rejected words.
func listSide(name string) (accepted, ok bool) {
	key := text.Key(name)
	for stem := range strings.FieldsSeq(listStems) {
		key = strings.TrimSuffix(key, stem)
	}
	for pair := range strings.FieldsSeq(listPairs + " good/bad") {
		if yes, no, _ := strings.Cut(pair, "/"); key == yes || key == no {
			return key == yes, true
		}
	}
	return false, false
}

// listHeading reads a line such as "positive:" or "[negative]".
func listHeading(line string) (accepted, ok bool) {
	if last := line[len(line)-1]; last != ':' && last != ']' {
		return false, false
	}
	match := heading().FindStringSubmatch(strings.Join(text.Fields(line[:min(len(line), 64)]), " "))
	if match == nil {
		return false, false
	}
	return listSide(match[1] + match[2])
}

// readLists reads words, one a line, under headings that say whether they are accepted.
func (c *collector) readLists(content string) error {
	c.labelled = true
	label := ""
	for number, line := range text.Lines(content) {
		accepted, isHeading := listHeading(line)
		switch {
		case isHeading:
			label = digit(accepted)
		case label == "":
			return text.Errorf(number, "expected the heading positive: or negative:, but found %s", text.Excerpt(line))
		case strings.HasSuffix(line, ":") && len(line) > 4 && heading().MatchString(line):
			return text.Errorf(number, "unknown heading %s: use positive: and negative:", text.Excerpt(line))
		case strings.HasPrefix(line, "- ") && len(c.spellings) == 0:
			return text.Errorf(number, "this looks like YAML, which is not read: write each word alone on its line, or use JSON")
		default:
			c.mark(c.written(line, number), label, number)
		}
		if err := c.budget.Err(); err != nil {
			return err
		}
	}
	return nil
}

// traceBreak ends a section of a trace file.
const traceBreak = "---"

// readTraces reads the files of Flie and Scarlet: positive traces, then
// negative ones, then settings for those tools. A symbol is one step's valuation.
func (c *collector) readTraces(content string) error {
	c.labelled = true
	if err := c.borrowForLines(content, ";"); err != nil {
		return err
	}
	section := 0
	for number, line := range text.Lines(content) {
		switch {
		case line == traceBreak:
			section++
			continue
		case section > 1:
			c.Warn(text.Errorf(number, "what follows the negative traces is for Flie or Scarlet, and is not read"))
			return nil
		case strings.Contains(line, "::"):
			return text.Errorf(number, "this trace of Flie or Scarlet is infinite, as :: says, and a word must be finite")
		}
		steps := strings.Split(strings.TrimSuffix(strings.Join(text.Fields(line), ""), ";"), ";")
		for _, step := range steps {
			if step == "" || strings.Trim(step, "01,") != "" {
				return text.Errorf(number, "a trace of Flie or Scarlet is steps such as 1,0;0,1, and %s is no step", text.Excerpt(step))
			}
		}
		c.mark(c.listed(steps, number), digit(section == 0), number)
		if err := c.budget.Err(); err != nil {
			return err
		}
	}
	return nil
}
