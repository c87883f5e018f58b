package format

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An Appender adds comparisons to a .pref file, each on disk before the next.
type Appender struct {
	file    *os.File
	content string
	opts    Options
	sample  *sample.Sample

	notation *notation // of the file's words, if they are not plain
}

// OpenAppender opens a .pref file, which must be plain UTF-8.
func OpenAppender(path string, opts Options) (*Appender, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_APPEND, 0)
	if err != nil {
		return nil, err
	}
	opts.Warn = nil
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
	c, err := newCollector(a.opts)
	if err != nil {
		return err
	}
	decoded, err := text.Decode(strings.NewReader(a.content), "utf-8", c.Warn)
	if err != nil || !utf8.Valid(data) || c.Format != Pref && c.detect(decoded) != Pref {
		return errors.New("answers can be appended only to a .pref file in plain UTF-8: convert it first")
	}
	if a.sample, err = c.readFrom(strings.NewReader(a.content)); c.printed {
		a.notation = &c.notation
	}
	a.opts.Format = Pref
	return err
}

// Sample returns what the file holds now.
func (a *Appender) Sample() *sample.Sample { return a.sample }

// Append adds a comparison between words over the sample's alphabet. If that
// could change how the file's symbols are read, it states the alphabet first.
func (a *Appender) Append(left pdfa.Word, relation pdfa.Relation, right pdfa.Word) error {
	sp, newline := newSpeller(a.sample.Alphabet), "\n"
	if strings.Contains(a.content, "\r\n") {
		newline = "\r\n"
	}
	if a.opts.Symbols == Words {
		sp.separator = " "
	}
	words := sp
	if a.notation != nil {
		words = sp.in(*a.notation, a.sample.Alphabet)
	}
	addition := strings.Join([]string{words.spell(left), relation.String(), words.spell(right)}, " ") + newline
	if !a.statesAlphabet() && a.notation == nil && (sp.separator != "" || a.hasSpacedWords()) {
		addition = "alphabet: " + strings.Join(sp.names, " ") + newline + addition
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
	a.content, a.sample = a.content+addition, s
	return a.file.Sync()
}

func endsWith(s *sample.Sample, left, right pdfa.Word) bool {
	l, r := s.Sides(s.Len() - 1)
	return slices.Equal(s.Words[l], left) && slices.Equal(s.Words[r], right)
}

func (a *Appender) statesAlphabet() bool {
	for _, line := range text.Lines(strings.TrimPrefix(a.content, "\ufeff")) {
		if _, ok := alphabetLine(line); ok {
			return true
		}
	}
	return false
}

func (a *Appender) hasSpacedWords() bool {
	for _, line := range text.Lines(a.content) {
		if words, _, err := (&collector{}).splitChain(line, nil, nil); err == nil && slices.ContainsFunc(words, hasSpace) {
			return true
		}
	}
	return false
}

// Close closes the file.
func (a *Appender) Close() error { return a.file.Close() }
