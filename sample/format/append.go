package format

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/reader/entry"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An Appender adds comparisons to a .pref file, each on disk before the next.
type Appender struct {
	file    *os.File
	content string
	opts    Options
	sample  *sample.Sample

	notation       word.Notation // of the file's words
	statesAlphabet bool
}

// OpenAppender opens a .pref file, which must be plain UTF-8.
func OpenAppender(path string, opts Options) (*Appender, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_APPEND, 0)
	if err != nil {
		return nil, err
	}
	opts.Warn, opts.Explain = nil, nil
	a := &Appender{file: file, opts: opts}
	if err := a.load(); err != nil {
		file.Close()
		return nil, err
	}
	return a, nil
}

func (a *Appender) load() error {
	data, err := io.ReadAll(io.LimitReader(a.file, MaxBytes+1))
	if err != nil {
		return err
	}
	a.content = string(data)
	notPref := errors.New("answers can be appended only to a .pref file in plain UTF-8 that spells its words out: convert it first")
	if !utf8.Valid(data) || strings.Contains(a.content, "\x00") || a.opts.Runs != "" {
		return notPref
	}
	err = a.opts.collect(strings.NewReader(a.content), a.opts.budget(), nil, func(c *entry.Collector) (err error) {
		if c.Format != rows.Pref {
			return notPref
		}
		a.sample, err = c.Sample()
		if err == nil && len(a.opts.Propositions) > 0 {
			a.sample, err = a.sample.WithPropositions(c.Assumed...)
		}
		a.notation, a.statesAlphabet = c.Notation, c.Alphabet != nil
		return err
	})
	a.opts.Format = Pref
	return err
}

// Sample returns what the file holds now.
func (a *Appender) Sample() *sample.Sample { return a.sample }

// Append adds a comparison between words over the sample's alphabet. If that
// could change how the file's symbols are read, it states the alphabet first.
func (a *Appender) Append(left pdfa.Word, relation pdfa.Relation, right pdfa.Word) error {
	newline := "\n"
	if strings.Contains(a.content, "\r\n") {
		newline = "\r\n"
	}
	sp := word.NewSpeller(a.sample.Alphabet, a.notation)
	if a.opts.Symbols == Words && sp.Separator == "" {
		sp.Separator = " "
	}
	addition := strings.Join([]string{sp.Spell(left), relation.String(), sp.Spell(right)}, " ") + newline
	// Sets show where they end, and the file's own may be spelt differently, or have further propositions.
	states := a.sample.Sets == nil && !a.statesAlphabet && a.notation.Unit != word.Items && (sp.Separator != "" || a.notation.Unit == word.Names)
	if states {
		addition = "alphabet: " + strings.Join(sp.Names, " ") + newline + addition
	}
	if a.content != "" && !strings.HasSuffix(a.content, "\n") {
		addition = newline + addition
	}
	s, err := Read(strings.NewReader(a.content+addition), a.opts)
	if err != nil || !slices.Equal(s.Alphabet, a.sample.Alphabet) || !endsWith(s, left, right) {
		return errors.Join(errors.New("the answer would change how the file is read"), err)
	}
	if _, err := a.file.WriteString(addition); err != nil {
		return errors.Join(err, a.file.Truncate(int64(len(a.content))))
	}
	a.content += addition
	a.sample = s
	a.statesAlphabet = a.statesAlphabet || states
	return a.file.Sync()
}

func endsWith(s *sample.Sample, left, right pdfa.Word) bool {
	l, r := s.Sides(s.Len() - 1)
	return slices.Equal(s.Words[l], left) && slices.Equal(s.Words[r], right)
}

// Close closes the file.
func (a *Appender) Close() error { return a.file.Close() }
