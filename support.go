package mcpdfa

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Support says what an edge or a milestone of a fitted model rests on.
type Support struct {
	Runs     int     `json:"runs"`          // that take it
	Decisive int     `json:"decisive_runs"` // those of them whose rank would change without it, so that an answer breaks
	Answers  float64 `json:"answers"`       // the weight of the answers that would break

	// Thin says that fewer than five runs are decisive. However many answers
	// name those runs, anything else that they share would explain them as well.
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

// Evidence is the Support of each part of a model.
type Evidence struct {
	Edges []EdgeSupport // those that some run takes, by state and then by target
}

// Evidence takes each part of Model away in turn, and counts what breaks. If ctx ends, the error is the cause.
func (f *Fitted) Evidence(ctx context.Context) (*Evidence, error) {
	ablation := accuracy.NewAblation(f.sample, f.Model)
	var evidence Evidence
	reasons, parts := accuracy.Edges(f.sample, f.Model)
	for i, part := range parts {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		evidence.Edges = append(evidence.Edges, EdgeSupport{reasons[i], supportOf(ablation.Support(part))})
	}
	return &evidence, nil
}

func supportOf(s accuracy.Support) Support {
	return Support{s.Runs, s.Decisive, s.Answers, s.Decisive < fewestDecisive}
}
