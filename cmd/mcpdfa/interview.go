package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

// A respondent answers a question, or returns io.EOF to quit.
type respondent func(ctx context.Context, s *sample.Sample, q *mcpdfa.Suggestion) (pdfa.Relation, error)

// interview asks until nothing is left to ask. The file is the only state, so it can be resumed.
func (c *suggestCommand) interview(ctx context.Context, path string) error {
	if path == "-" {
		return errors.New("the answers are appended to the sample, so it must be a file")
	}
	s, err := c.read(ctx, path)
	if err != nil {
		return err
	}
	respond, err := c.respondent(ctx, s)
	if err != nil {
		return err
	}
	opts, err := c.in.options()
	if err != nil {
		return err
	}
	log, err := format.OpenAppender(path, opts)
	if err != nil {
		return about(path, err)
	}
	defer log.Close()
	for asked := 0; ; asked++ {
		q, err := c.next(ctx, log.Sample())
		if err != nil {
			return err
		}
		if !q.Ask {
			return c.identified(ctx, q, asked)
		}
		relation, err := respond(ctx, log.Sample(), q)
		if errors.Is(err, io.EOF) {
			c.note("%s saved in %s; run the same command to go on", plural(asked, "answer"), path)
			return nil
		}
		if err == nil {
			err = about(path, log.Append(q.Left, relation, q.Right))
		}
		if err != nil {
			return err
		}
	}
}

func (c *suggestCommand) identified(ctx context.Context, q *mcpdfa.Suggestion, asked int) error {
	verdict := lines(fmt.Sprintf("Asked %s. %s", plural(asked, "question"), settled(q)))
	if q.Model == nil {
		return answer(false, verdict(c.aside(c.out)))
	}
	file := &pdfa.File{Model: q.Model}
	return c.out.emitModel(ctx, file, sequence(describe(file), verdict))
}

func (c *suggestCommand) respondent(ctx context.Context, s *sample.Sample) (respondent, error) {
	if c.oracle == "" {
		return terminalRespondent(bufio.NewReader(os.Stdin)), nil
	}
	file, err := c.readModel(ctx, c.oracle)
	if err != nil {
		return nil, err
	}
	m, index, order := file.Model, file.Model.Alphabet.Index(), file.Model.Order()
	for _, name := range s.Alphabet {
		if _, ok := index[name]; !ok {
			return nil, about(c.oracle, fmt.Errorf("the model does not know the symbol %q", name))
		}
	}
	rank := func(w pdfa.Word) pdfa.Rank {
		q := m.Initial
		for _, a := range w {
			q = m.Next[q][index[s.Alphabet[a]]]
		}
		return m.Rank[q]
	}
	return func(_ context.Context, s *sample.Sample, q *mcpdfa.Suggestion) (pdfa.Relation, error) {
		relation := order.Relate(rank(q.Left), rank(q.Right))
		fmt.Fprintln(os.Stderr, s.Alphabet.Format(q.Left), relation, s.Alphabet.Format(q.Right))
		return relation, nil
	}, nil
}

// terminalRespondent asks again after an answer that it cannot read, or that contradicts earlier ones.
func terminalRespondent(in *bufio.Reader) respondent {
	return func(ctx context.Context, s *sample.Sample, q *mcpdfa.Suggestion) (pdfa.Relation, error) {
		for {
			fmt.Fprintf(os.Stderr, "%s ? %s   [> left is better, < right is, ~ equal, | incomparable, q quit] ",
				s.Alphabet.Format(q.Left), s.Alphabet.Format(q.Right))
			line, err := await(ctx, func() (string, error) { return in.ReadString('\n') })
			if line = strings.ToLower(strings.TrimSpace(line)); err != nil && line == "" {
				fmt.Fprintln(os.Stderr)
				return 0, err
			}
			if line == "q" || line == "quit" {
				return 0, io.EOF
			}
			relation, ok := format.ParseRelation(line)
			if !ok {
				fmt.Fprintln(os.Stderr, "Please answer >, <, ~, | or q.")
				continue
			}
			if _, err = s.With(q.Left, relation, q.Right).Classes(); err == nil {
				return relation, nil
			}
			fmt.Fprintf(os.Stderr, "Not saved. With that answer %v\n", err)
		}
	}
}
