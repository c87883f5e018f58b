package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// This file is suggest --count, which picks a batch of pairs among recorded runs.

// batchFlags are the flags that only a batch has.
type batchFlags struct {
	count int
	seed  uint64
	noise float64
}

type batchReport struct {
	Pairs        []pairReport `json:"pairs"`
	Committee    int          `json:"committee"`
	Disagreement float64      `json:"disagreement"`
	Trivial      bool         `json:"trivial"`
	Stopped      string       `json:"stopped,omitempty"`
}

type pairReport struct {
	Left     string         `json:"left"`
	Right    string         `json:"right"`
	Explores bool           `json:"explores"`
	Votes    map[string]int `json:"votes"`
	Relation string         `json:"relation,omitempty"` // the oracle's answer

	votes [4]int
}

func (c *suggestCommand) checkBatchFlags() error {
	c.out.formats = tableFormats
	c.in.AllRuns, c.in.usesWeights = true, true
	switch {
	case c.in.Runs == "":
		return errors.New("--count needs --runs, the file of the runs to choose from")
	case c.count < 1:
		return errors.New("--count must be positive")
	case c.flags.Changed("noise") && c.oracle == "":
		return errors.New("--noise needs --oracle")
	case !(c.noise >= 0 && c.noise <= 1):
		return errors.New("--noise is a share from 0 to 1")
	}
	return c.refuse("with --count", "interactive", "max-questions", "engine", "solver", "formula")
}

func (c *suggestCommand) runBatch() error {
	s := c.sample
	oracle, err := c.batchOracle()
	if err != nil {
		return err
	}
	c.status.set("fitting a committee")
	opts := mcpdfa.FitOptions{MaxStates: c.opts.MaxStates, Seed: c.seed, Jobs: c.opts.Jobs, MaxMemory: c.opts.MaxMemory, Warn: c.warn}
	batch, err := mcpdfa.SuggestRuns(c.limited, s, c.count, opts)
	if err != nil {
		return err
	}
	r := batchReport{Pairs: []pairReport{}, Committee: batch.Members, Disagreement: batch.Disagreement, Trivial: batch.Trivial}
	for _, pair := range batch.Pairs {
		p := pairReport{Left: pair.Left.ID, Right: pair.Right.ID, Explores: pair.Explores, Votes: votesBySign(pair.Votes), votes: pair.Votes}
		if oracle != nil {
			p.Relation = oracle.answer(pair).String()
		}
		r.Pairs = append(r.Pairs, p)
	}
	if batch.Cause != nil {
		r.Stopped = batch.Cause.Error()
	}
	c.stopIf(batch.Cause != nil)
	verdict := lines(r.verdict(c.count)...)
	head := lines(c.sampleLines(s), "Runs:     "+plural(len(s.Runs), "recorded run"), "")
	if err := c.report(sequence(head, r.table(true).WriteText, lines(""), verdict), r, r.table(false)); err != nil {
		return err
	}
	return answer(len(r.Pairs) > 0, c.showVerdict(verdict))
}

// table has a row for each pair, and the oracle's answers if there are any.
func (r *batchReport) table(withReasons bool) table.Table {
	rows := table.Table{{"left", "right"}}
	if len(r.Pairs) > 0 && r.Pairs[0].Relation != "" {
		rows[0] = append(rows[0], "relation")
	}
	for _, p := range r.Pairs {
		rows = append(rows, []string{p.Left, p.Right, p.Relation}[:len(rows[0])])
	}
	if withReasons {
		rows[0] = append(rows[0], "why")
		for i, p := range r.Pairs {
			rows[i+1] = append(rows[i+1], p.reason())
		}
	}
	return rows
}

func (p *pairReport) reason() string {
	if p.Explores {
		return "to find a goal that no model has"
	}
	return "models disagree: " + formatVotes(p.votes)
}

// formatVotes spells how many models give each relation, as in "3 say >, 1 says ~". Some model must give one.
func formatVotes(votes [4]int) string {
	var parts []string
	for _, relation := range []pdfa.Relation{pdfa.Better, pdfa.Worse, pdfa.Indifferent, pdfa.Incomparable} {
		if votes[relation] == 1 {
			parts = append(parts, fmt.Sprintf("1 says %v", relation))
		} else if votes[relation] > 1 {
			parts = append(parts, fmt.Sprintf("%d say %v", votes[relation], relation))
		}
	}
	return enumerate(parts)
}

func (r *batchReport) verdict(wanted int) (list []string) {
	if len(r.Pairs) < wanted {
		list = append(list, fmt.Sprintf("The runs have only %s that no answer names.", plural(len(r.Pairs), "pair")))
	}
	if r.Trivial {
		list = append(list, "No model explains the answers yet, so keep asking.")
	} else {
		list = append(list, fmt.Sprintf("Disagreement in the committee: %s of pairs.", percent(r.Disagreement)))
	}
	if r.Stopped != "" {
		list = append(list, fmt.Sprintf("Stopped (%s): the committee is smaller or worse than usual.", r.Stopped))
	}
	return list
}

// A runOracle is a simulated participant, who answers from a model.
type runOracle struct {
	model     *pdfa.PDFA
	order     *pdfa.Order
	symbols   []pdfa.Symbol   // the model's symbol for each of the sample's
	relations []pdfa.Relation // that a wrong answer may be
	noise     float64
	rng       *rand.Rand
}

// batchOracle returns nil without --oracle.
func (c *suggestCommand) batchOracle() (*runOracle, error) {
	if c.oracle == "" {
		return nil, nil
	}
	file, err := c.readModel(c.oracle)
	if err != nil {
		return nil, err
	}
	// Each round has more answers than the last, and so gets other random numbers.
	o := &runOracle{order: file.Model.Order(), noise: c.noise, rng: rand.New(rand.NewPCG(c.seed, uint64(c.sample.Len())))}
	o.model, o.symbols = c.sample.Translate(file.Model)
	if a := slices.Index(o.symbols, pdfa.NoSymbol); a >= 0 {
		return nil, about(c.oracle, fmt.Errorf("the model does not know the symbol %s", text.Excerpt(c.sample.Alphabet[a])))
	}
	o.relations = []pdfa.Relation{pdfa.Indifferent, pdfa.Better, pdfa.Worse}
	if graph, _ := dag.New(o.model.Ranks, o.model.Better); graph.Height() < o.model.Ranks {
		o.relations = append(o.relations, pdfa.Incomparable)
	}
	return o, nil
}

func (o *runOracle) answer(pair mcpdfa.RunPair) pdfa.Relation {
	relation := o.order.Relate(o.rank(pair.Left), o.rank(pair.Right))
	if o.rng.Float64() >= o.noise {
		return relation
	}
	others := slices.DeleteFunc(slices.Clone(o.relations), func(r pdfa.Relation) bool { return r == relation })
	return others[o.rng.IntN(len(others))]
}

func (o *runOracle) rank(run sample.Run) pdfa.Rank {
	return o.model.RankOf(each(run.Word, func(a pdfa.Symbol) pdfa.Symbol { return o.symbols[a] }))
}
