package mcpdfa

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/engine/fit"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/internal/portfolio"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// FitOptions control Fit. The zero value sets no limit, and uses all cores.
type FitOptions struct {
	MaxStates int
	Seed      uint64
	Jobs      int // with 1, the same seed gives the same model
	MaxMemory int64

	// Progress hears of each better model, one call at a time. It must return quickly.
	Progress func(FitSize)

	Warn func(error) // as in Options
}

// A FitSize says how well models of some size do.
type FitSize struct {
	States int
	Wrong  float64 // the least weight of answers that one breaks; at the chosen size, what that model breaks
	Bits   float64 // the fewest to describe a model, and the answers with its help

	// Broken is the weight that the model with those Bits breaks, and Tosses the part that a coin decided.
	Broken, Tosses float64
}

// Ties is how Fit takes people to have dealt with two equally good words.
type Ties string

// The three readings of a sample of comparisons.
const (
	TiesGiven   Ties = "given"    // they answered ~
	TiesLeftOut Ties = "left_out" // such pairs are not in the sample
	TiesForced  Ties = "forced"   // they chose one, as if by tossing a coin
)

// Fitted is a model of answers of which some may be wrong.
type Fitted struct {
	Model *pdfa.PDFA
	Cause error // why it was stopped, or nil if it ended by itself

	// Task is nil unless milestones describe Model more briefly than its table does.
	Task *Task

	// Mistakes are the entries that Model breaks, ascending. Among scores or classes they are rows of the Ratings.
	Mistakes []int
	Noise    float64 // their share of the weight

	// Ties is empty unless the answers are comparisons. With TiesForced, Tosses are those of the
	// Mistakes that choose between two words of one rank, and so are nobody's error.
	Ties      Ties
	Tosses    []int
	ErrorRate float64 // like Noise, among the answers that are no Tosses

	// BradleyTerry says that errors are commoner between ranks of like strength.
	BradleyTerry bool

	// Strengths is nil unless the order is total and some answers are strict. A rank
	// wins against another with the log odds of their difference. The least is 0.
	Strengths []float64

	// Raters is nil unless the sample names them; the one who agrees least is first. RatersAlike
	// is the p-value of a test that they all answer alike, and so is small if they differ.
	Raters      []Rater
	RatersAlike float64

	Sizes []FitSize // the smallest first

	// Baseline is the bits that the answers take without a model. If Model has
	// one state or needs no fewer, it is Trivial: it shows no structure.
	Baseline float64
	Trivial  bool

	sample  *sample.Sample
	product *task.Product // of Task
}

// A Rater says how one person's answers stand to the model, by weight.
type Rater struct {
	Name      string  `json:"name"`
	Answers   float64 `json:"answers"`
	Tosses    float64 `json:"coin_tosses"`
	Agreed    float64 `json:"agreed"`
	Agreement float64 `json:"agreement"` // the share Agreed of those that are no Tosses; 1 if there is none
}

// Fit finds the states, ranks and order that describe s in fewest bits, if each
// broken answer has to be written down. It honours weights. It searches locally and
// proves nothing, and ends when it has long found nothing better, or when ctx does.
//
// A model is spelt as a table or as milestones, whichever is shorter; see [Task].
// If the symbols of s are sets of propositions, it has Guards.
func Fit(ctx context.Context, s *sample.Sample, opts FitOptions) (*Fitted, error) {
	limits, err := Options{MaxStates: opts.MaxStates, Jobs: opts.Jobs, MaxMemory: opts.MaxMemory, Warn: opts.Warn}.admit(s)
	if err == nil {
		limits.Jobs, err = fit.Jobs(s, limits.Jobs, limits.MaxMemory)
	}
	if err != nil {
		return nil, err
	}
	fitter := fit.New(s, fit.Options{
		MaxStates: cmp.Or(opts.MaxStates, StateLimit), MaxMemory: limits.MaxMemory / int64(limits.Jobs), Seed: opts.Seed,
		Found: func(c fit.Candidate) {
			if opts.Progress != nil {
				opts.Progress(FitSize{c.States, c.Wrong, c.Bits, c.Wrong, c.Tosses})
			}
		},
	})
	limits.MaxStates = 0
	f := &Fitted{sample: s, Cause: portfolio.Fit(ctx, limits.problem(s, nil), fitter)}
	if f.Cause != nil && !portfolio.IsStop(ctx, f.Cause) {
		return nil, f.Cause
	}
	table, fewest := fitter.Table()
	for i, c := range table {
		f.Sizes = append(f.Sizes, FitSize{c.States, fewest[i], c.Bits, c.Wrong, c.Tosses})
	}
	best := fitter.Best()
	f.Ties, f.BradleyTerry = tiesOf(s, best.Forced), best.BradleyTerry
	f.Baseline, f.Trivial = fitter.Baseline(), fitter.Trivial()
	f.product = best.Product
	m, err := fitter.Lift(best)
	if err != nil {
		return nil, err
	}
	return f, f.SetModel(m)
}

func tiesOf(s *sample.Sample, forced bool) Ties {
	switch {
	case !constraint.Paired(s):
		return ""
	case forced:
		return TiesForced
	case slices.ContainsFunc(s.Comparisons, func(c sample.Comparison) bool { return c.Relation == pdfa.Indifferent }):
		return TiesGiven
	}
	return TiesLeftOut
}

// SetModel replaces Model by one with other ranks, such as Reorder returns, and counts its
// mistakes, strengths, raters and the ranks of its Task afresh. The reading and the lengths stay as they were fitted.
func (f *Fitted) SetModel(m *pdfa.PDFA) error {
	s := f.sample
	if err := m.Validate(); err != nil {
		return err
	}
	if !slices.Equal(m.Alphabet, s.Alphabet) {
		return errors.New("the model must have the sample's alphabet")
	}
	named := *m
	named.RankNames = s.RankNames(m)
	outcomes, err := accuracy.Judge(s, &named)
	if err != nil {
		return err
	}
	f.Model, f.Task, f.Strengths = &named, describeTask(f.product, m), fit.Strengths(s, m)
	f.Mistakes, f.Tosses, f.Raters = nil, nil, nil
	var all accuracy.Score
	byName := map[string]accuracy.Score{}
	for row, outcome := range outcomes {
		if outcome == accuracy.Tied && f.Ties == TiesForced {
			f.Tosses = append(f.Tosses, row)
		} else if outcome == accuracy.Tied {
			outcomes[row] = accuracy.Wrong
		}
		if outcome != accuracy.Right {
			f.Mistakes = append(f.Mistakes, row)
		}
		all = all.With(s.Weight(row), outcomes[row])
		if s.Raters != nil && s.Raters[row] != "" {
			byName[s.Raters[row]] = byName[s.Raters[row]].With(s.Weight(row), outcomes[row])
		}
	}
	if all.Total > 0 {
		f.Noise, f.ErrorRate = (all.Total-all.Right)/all.Total, 1-all.Agreement()
	}
	for name, score := range byName {
		f.Raters = append(f.Raters, Rater{name, score.Total, score.Tied, score.Right, score.Agreement()})
	}
	slices.SortFunc(f.Raters, func(a, b Rater) int {
		return cmp.Or(cmp.Compare(a.Agreement, b.Agreement), cmp.Compare(a.Name, b.Name))
	})
	f.RatersAlike = accuracy.RatersAlike(s, m, outcomes)
	return nil
}
