package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

// withModel makes a command run on the model that its first argument names.
func (a *app) withModel(cmd *cobra.Command, formats []string, run func(out *output, file *pdfa.File, rest []string) error) *cobra.Command {
	out := a.outputFlags(cmd, formats)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		inputs := args
		if cmd.Name() == "show" { // it may minimise a model in place
			inputs = nil
		}
		if err := out.prepare(inputs...); err != nil {
			return err
		}
		file, err := a.readModel(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		return run(out, file, args[1:])
	}
	return cmd
}

func (a *app) show() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show MODEL",
		Short: "Print, convert or draw a model",
		Example: `  mcpdfa show testdata/models/garden.json
  mcpdfa show --minimize -o garden.svg testdata/models/garden.json`,
		Args: arguments(1, 1),
	}
	minimize := cmd.Flags().Bool("minimize", false, "show the canonical PDFA: the smallest with the same preference")
	return a.withModel(cmd, modelFormats, func(out *output, file *pdfa.File, _ []string) error {
		if *minimize {
			file = &pdfa.File{Model: file.Model.Minimize()}
		}
		return out.emitModel(cmd.Context(), file, describe(file))
	})
}

type equivReport struct {
	Equivalent bool      `json:"equivalent"`
	Left       *[]string `json:"left,omitempty"`
	Right      *[]string `json:"right,omitempty"`
	First      string    `json:"first,omitempty"`
	Second     string    `json:"second,omitempty"`
}

func (a *app) equiv() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "equiv MODEL MODEL",
		Short:   "Decide whether two models have the same preference over all words",
		Example: "  mcpdfa solve --format json testdata/running-example.pref | mcpdfa equiv - testdata/models/running-example.json",
		Args:    arguments(2, 2),
	}
	return a.withModel(cmd, reportFormats, func(out *output, first *pdfa.File, rest []string) error {
		second, err := a.readModel(cmd.Context(), rest[0])
		if err != nil {
			return err
		}
		d, err := await(cmd.Context(), func() (*pdfa.Difference, error) { return pdfa.Distinguish(first.Model, second.Model) })
		if err != nil {
			return err
		}
		if d == nil {
			return report(out, lines("Equivalent: the models relate all words alike."), equivReport{Equivalent: true}, nil)
		}
		left, right := d.Alphabet.Format(d.Left), d.Alphabet.Format(d.Right)
		verdict := fmt.Sprintf("Different: the first model says %s %v %s, and the second says %[1]s %[4]v %[3]s.", left, d.First, right, d.Second)
		if d.First == d.Second && (first.Model.Accepting == nil || second.Model.Accepting == nil) {
			verdict = fmt.Sprintf("Different: the models put the same words together, but give %s different labels.", left)
		} else if d.First == d.Second {
			verdict = "Different: one DFA accepts every word, and the other none."
		}
		r := equivReport{false, new(d.Alphabet.Names(d.Left)), new(d.Alphabet.Names(d.Right)), d.First.String(), d.Second.String()}
		return answer(false, report(out, lines(verdict), r, nil))
	})
}

type rankReport struct {
	Words     []rankedWord  `json:"words"`
	Relations []relatedPair `json:"relations"`
}

type rankedWord struct {
	Word     []string   `json:"word"`
	State    pdfa.State `json:"state"`
	Rank     pdfa.Rank  `json:"rank"`
	Accepted *bool      `json:"accepted,omitempty"`
}

type relatedPair struct {
	Left     []string `json:"left"`
	Right    []string `json:"right"`
	Relation string   `json:"relation"`
}

func (a *app) rank() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "rank MODEL WORD...",
		Short:   "Give each word's rank, and how the words relate",
		Example: "  mcpdfa rank testdata/models/garden.json td do t ε",
		Args:    arguments(2, -1),
	}
	return a.withModel(cmd, tableFormats, func(out *output, file *pdfa.File, args []string) error {
		m, order := file.Model, file.Model.Order()
		r, rows := rankReport{Relations: []relatedPair{}}, table.Table{{"word", "state", "rank"}}
		if m.Accepting != nil {
			rows[0] = append(rows[0], "accepted")
		}
		rankCell := m.FormatRank
		if out.format == formatCSV {
			rankCell = func(r pdfa.Rank) string { return fmt.Sprint(r) }
		}
		for _, arg := range args {
			w, err := format.ParseWord(m.Alphabet, arg)
			if err != nil {
				return fmt.Errorf("word %q: %w", arg, err)
			}
			ranked := rankedWord{Word: m.Alphabet.Names(w), State: m.Run(w), Rank: m.RankOf(w)}
			if rows.Add(m.Alphabet.Format(w), ranked.State, rankCell(ranked.Rank)); m.Accepting != nil {
				ranked.Accepted = new(m.Accepts(ranked.State))
				rows[len(rows)-1] = append(rows[len(rows)-1], yesNo(*ranked.Accepted))
			}
			r.Words = append(r.Words, ranked)
		}
		relations := []string{""}
		for i, left := range r.Words {
			for j := i + 1; j < len(r.Words); j++ {
				sign := order.Relate(left.Rank, r.Words[j].Rank).String()
				r.Relations = append(r.Relations, relatedPair{left.Word, r.Words[j].Word, sign})
				relations = append(relations, rows[i+1][0]+" "+sign+" "+rows[j+1][0])
			}
		}
		return report(out, sequence(rows.WriteText, lines(relations...)), r, rows)
	})
}
