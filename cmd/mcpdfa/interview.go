package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

// A respondent answers a question, or returns errSkip, errUndo, or io.EOF to quit.
type respondent func(ctx context.Context, s *sample.Sample, q *mcpdfa.Suggestion) (pdfa.Relation, error)

var (
	errSkip = errors.New("skip")
	errUndo = errors.New("undo")
)

// interview asks until nothing is left to ask. The file is the only state, so it can be resumed.
func (c *suggestCommand) interview(path string) error {
	respond, err := c.respondent(c.sample)
	if err != nil {
		return err
	}
	log, err := openTranscript(path, c.in.Options)
	if err != nil {
		return about(path, err)
	}
	defer log.close()
	log.idle = c.sample.IdleNames()
	for {
		q, err := c.next(log.sample(), log.skipped)
		switch {
		case errors.Is(err, mcpdfa.ErrSkipped):
			if q, err = c.next(log.sample(), nil); err != nil {
				return err
			}
			return c.unfinished(log, q, "the only questions found are those that you skipped")
		case err != nil:
			return err
		case !q.Ask:
			return c.identified(q, log.answers())
		case log.answers() >= c.limit:
			return c.unfinished(log, q, "that is the limit of --max-questions")
		}
		if err := c.ask(respond, log, q); errors.Is(err, io.EOF) {
			c.note("%s saved in %s; run the same command to go on", plural(log.answers(), "answer"), path)
			return nil
		} else if err != nil {
			return err
		}
	}
}

// ask records the reply to a question or, after an undo, to an earlier one.
func (c *suggestCommand) ask(respond respondent, log *transcript, q *mcpdfa.Suggestion) error {
	for {
		relation, err := respond(c.ctx, log.sample(), q)
		switch {
		case err == nil:
			return about(log.path, log.answer(q, relation))
		case errors.Is(err, errSkip):
			log.skip(q)
			return nil
		case !errors.Is(err, errUndo):
			return err
		case len(log.turns) == 0:
			fmt.Fprintln(os.Stderr, "Nothing to undo in this run. To take back an older answer, quit and delete its line.")
			continue
		}
		if q, err = log.undo(); err != nil {
			return about(log.path, err)
		}
		fmt.Fprintln(os.Stderr, "Taken back.")
	}
}

// unfinished writes the best model so far. It gets the order with fewest ranks,
// which is right about more of the pairs that nobody has compared.
func (c *suggestCommand) unfinished(log *transcript, q *mcpdfa.Suggestion, why string) error {
	limited, cancel := c.timeout.start(c.ctx)
	defer cancel()
	ordering, err := mcpdfa.Reorder(limited, log.sample(), q.Guess, mcpdfa.FewestOrder)
	if err != nil {
		return err
	}
	file, err := learnt(log.sample(), ordering.Model, 1)
	if err != nil {
		return err
	}
	verdict := lines(fmt.Sprintf("Stopped after %s: %s.", plural(log.answers(), "answer"), why),
		fmt.Sprintf("Not identified: this model agrees with every answer, but so do others of at most %s. Run the same command to go on.", plural(q.MaxStates, "state")))
	return cmp.Or(c.emitJudged(file, describe(file), verdict), error(exitStopped))
}

func (c *suggestCommand) identified(q *mcpdfa.Suggestion, asked int) error {
	verdict := lines(fmt.Sprintf("Asked %s. %s", plural(asked, "question"), c.settled(q)))
	if q.Model == nil {
		return answer(false, verdict(c.aside()))
	}
	file := &pdfa.File{Model: q.Model}
	return c.emitJudged(file, describe(file), verdict)
}

func (c *suggestCommand) respondent(s *sample.Sample) (respondent, error) {
	if c.oracle == "" {
		return terminalRespondent(bufio.NewReader(os.Stdin)), nil
	}
	file, err := c.readModel(c.oracle)
	if err != nil {
		return nil, err
	}
	m := file.Model
	if m.Guards != nil {
		m = m.Over(s.Alphabet, s.Sets)
	}
	index := m.Alphabet.Index()
	for a, name := range s.Alphabet {
		symbol, known := index[name]
		idle := s.IsIdle(pdfa.Symbol(a))
		if !known && !idle {
			return nil, about(c.oracle, fmt.Errorf("the model does not know the symbol %q", name))
		}
		for q, row := range m.Next {
			if known && idle && row[symbol] != pdfa.State(q) {
				return nil, about(c.oracle, fmt.Errorf("the idle symbol %q changes the model's state", name))
			}
		}
	}
	return func(_ context.Context, s *sample.Sample, q *mcpdfa.Suggestion) (pdfa.Relation, error) {
		relation, err := m.Relate(s.Alphabet.Names(q.Left), s.Alphabet.Names(q.Right))
		fmt.Fprintln(os.Stderr, s.Alphabet.Format(q.Left), relation, s.Alphabet.Format(q.Right))
		return relation, err
	}, nil
}

const instructions = `Which of two words is better? ε is the empty word. Each answer is saved at once.
  >  the left one        ~  they are equally good     s  skip this pair
  <  the right one       |  they are incomparable     u  undo     q  quit`

// terminalRespondent asks again after an answer that it cannot read, or that contradicts earlier ones.
func terminalRespondent(in *bufio.Reader) respondent {
	introduce := sync.OnceFunc(func() { fmt.Fprintln(os.Stderr, instructions) })
	return func(ctx context.Context, s *sample.Sample, q *mcpdfa.Suggestion) (pdfa.Relation, error) {
		introduce()
		for {
			fmt.Fprintf(os.Stderr, "%s ? %s   [> < ~ | s u q] ", s.Alphabet.Format(q.Left), s.Alphabet.Format(q.Right))
			line, err := await(ctx, func() (string, error) { return in.ReadString('\n') })
			if line = strings.ToLower(strings.TrimSpace(line)); err != nil && line == "" {
				fmt.Fprintln(os.Stderr)
				return 0, err
			}
			switch line {
			case "q", "quit":
				return 0, io.EOF
			case "s", "skip":
				return 0, errSkip
			case "u", "undo":
				return 0, errUndo
			}
			relation, ok := format.ParseRelation(line)
			if !ok {
				fmt.Fprintf(os.Stderr, "Please answer with one of these signs or letters.\n%s\n", instructions)
				continue
			}
			if _, err = s.With(q.Left, relation, q.Right).Classes(); err == nil {
				return relation, nil
			}
			fmt.Fprintf(os.Stderr, "Not saved. With that answer %v\n", err)
		}
	}
}
