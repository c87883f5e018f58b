package main

import (
	"crypto/sha256"
	"errors"
	"io"
	"os"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

// A transcript is the sample file of an interview. It remembers the replies given since the program
// started, so that they can be undone.
type transcript struct {
	path    string
	opts    format.Options
	idle    []string
	file    *format.Appender
	turns   []turn
	skipped [][2]pdfa.Word
}

// A turn is a question that was answered or skipped.
type turn struct {
	question   *mcpdfa.Suggestion
	skipped    bool
	sizeBefore int64             // of the file
	sumAfter   [sha256.Size]byte // of its content
}

func openTranscript(path string, opts format.Options) (*transcript, error) {
	file, err := format.OpenAppender(path, opts)
	if err != nil {
		return nil, err
	}
	return &transcript{path: path, opts: opts, file: file}, nil
}

// sample returns what the file holds now, without the idle steps.
func (t *transcript) sample() *sample.Sample {
	s, _ := t.file.Sample().WithIdle(t.idle...) // the symbols were checked when the file was first read
	return s
}

func (t *transcript) answers() int { return len(t.turns) - len(t.skipped) }
func (t *transcript) close()       { _ = t.file.Close() } // every change is on disk already

func (t *transcript) answer(q *mcpdfa.Suggestion, relation pdfa.Relation) error {
	before, err := os.Stat(t.path)
	if err != nil {
		return err
	}
	if err := t.file.Append(q.Left, relation, q.Right); err != nil {
		return err
	}
	after, err := os.ReadFile(t.path)
	if err == nil {
		t.turns = append(t.turns, turn{question: q, sizeBefore: before.Size(), sumAfter: sha256.Sum256(after)})
	}
	return err
}

func (t *transcript) skip(q *mcpdfa.Suggestion) {
	t.turns = append(t.turns, turn{question: q, skipped: true})
	t.skipped = append(t.skipped, [2]pdfa.Word{q.Left, q.Right})
}

// undo takes back the last turn, of which there must be one, and returns its question.
func (t *transcript) undo() (*mcpdfa.Suggestion, error) {
	last := t.turns[len(t.turns)-1]
	if last.skipped {
		t.skipped = t.skipped[:len(t.skipped)-1]
	} else if err := t.erase(last); err != nil {
		return nil, err
	}
	t.turns = t.turns[:len(t.turns)-1]
	return last.question, nil
}

// erase cuts an answer off the file, but only if the file is as that answer left it.
func (t *transcript) erase(answer turn) error {
	file, err := os.OpenFile(t.path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	content, err := io.ReadAll(file)
	if err != nil {
		return err
	}
	if sha256.Sum256(content) != answer.sumAfter {
		return errors.New("the file has changed since that answer, so it is left alone: delete the answer's line yourself")
	}
	if err := errors.Join(file.Truncate(answer.sizeBefore), file.Sync()); err != nil {
		return err
	}
	reopened, err := format.OpenAppender(t.path, t.opts)
	if err == nil {
		t.close()
		t.file = reopened
	}
	return err
}
