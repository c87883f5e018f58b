package mcpdfa

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Support says what an edge or a milestone of a fitted model rests on.
type Support struct {
	Runs     int     `json:"runs"`          // that take it
	Decisive int     `json:"decisive_runs"` // the runs whose rank would change without it, so that an answer breaks
	Answers  float64 `json:"answers"`       // the weight of the answers that would break

	// Thin says that fewer than five runs are decisive. However many answers
	// name those runs, anything else that they share would explain them as well.
	// An edge is also thin if all that it does is to follow a thin milestone.
	Thin bool `json:"thin"`
}

// fewestDecisive is the number of decisive runs from which a part is not thin. Two or three runs
// often share an irrelevant event. With a higher limit, most rare goals would be marked.
const fewestDecisive = 5

// An EdgeSupport is the Support of one reason to leave a state. Without it, the step would be a loop.
type EdgeSupport struct {
	pdfa.Reason
	Support
}

// A MilestoneSupport is the Support of a milestone, or of one term of a milestone that has several.
// A model can do without a milestone in two ways: it is never reached, or it is no longer needed. The way that breaks less counts.
type MilestoneSupport struct {
	Milestone string `json:"milestone"`      // its name
	Term      string `json:"term,omitempty"` // in words; empty for the whole milestone
	Support
}

// Evidence is the Support of each part of a model.
type Evidence struct {
	Milestones []MilestoneSupport // each is followed by its terms; nil without a Task
	Edges      []EdgeSupport      // those that some run takes, by state and then by target
}

// Evidence takes each part of Model away in turn, and counts what breaks. If ctx ends, the error is the cause.
func (f *Fitted) Evidence(ctx context.Context) (*Evidence, error) {
	var evidence Evidence
	var ofThinRules map[pdfa.Reason]bool
	ablation := accuracy.NewAblation(f.sample, f.Model)
	if f.Task != nil {
		milestones := accuracy.NewMilestones(f.sample, f.Model, f.product.Task)
		rules, parts := milestones.Parts()
		supports, err := measure(ctx, ablation, parts)
		if err != nil {
			return nil, err
		}
		var thin []accuracy.Rule
		for i, rule := range rules {
			evidence.Milestones = append(evidence.Milestones, MilestoneSupport{rule.Milestone.Name(), f.termWords(rule), supports[i]})
			if supports[i].Thin {
				thin = append(thin, rule)
			}
		}
		ofThinRules = milestones.EdgesOf(thin)
	}
	reasons, parts := accuracy.Edges(f.sample, f.Model)
	supports, err := measure(ctx, ablation, parts)
	if err != nil {
		return nil, err
	}
	for i, reason := range reasons {
		supports[i].Thin = supports[i].Thin || ofThinRules[reason]
		evidence.Edges = append(evidence.Edges, EdgeSupport{reason, supports[i]})
	}
	return &evidence, nil
}

func (f *Fitted) termWords(rule accuracy.Rule) string {
	if rule.Term == accuracy.Whole {
		return ""
	}
	return f.product.TermWords(f.product.Terms[rule.Term])
}

func measure(ctx context.Context, ablation *accuracy.Ablation, parts []accuracy.Part) (supports []Support, _ error) {
	for _, part := range parts {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		s := ablation.Support(part)
		supports = append(supports, Support{s.Runs, s.Decisive, s.Answers, s.Decisive < fewestDecisive})
	}
	return supports, nil
}
