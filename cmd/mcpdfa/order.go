package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

var orderKinds = []string{string(mcpdfa.LeastOrder), string(mcpdfa.FewestOrder), string(mcpdfa.TotalOrder)}

// An orderChoice is the flag --order, and what came of applying it.
type orderChoice struct {
	*command
	kind     mcpdfa.OrderKind
	unproved bool // the search for the fewest ranks did not finish
}

func (c *command) orderFlag(byDefault mcpdfa.OrderKind) *orderChoice {
	o := &orderChoice{command: c, kind: byDefault}
	c.flags.Var(o, "order", "the rank order: least (only what the sample forces), fewest (as few ranks as possible) or total (a chain)")
	c.complete("order", orderKinds)
	return o
}

func (o *orderChoice) Type() string   { return "KIND" }
func (o *orderChoice) String() string { return string(o.kind) }

func (o *orderChoice) Set(s string) error {
	o.kind = mcpdfa.OrderKind(s)
	if !slices.Contains(orderKinds, s) {
		return errors.New("expected least, fewest or total")
	}
	return nil
}

// check refuses --order total before the search if the sample says that two words are incomparable. No
// chain of ranks can satisfy that, unless errors are tolerated.
func (o *orderChoice) check() error {
	refusal := &mcpdfa.NoTotalOrder{Sample: o.sample}
	for i, c := range o.sample.Comparisons {
		if o.kind == mcpdfa.TotalOrder && c.Relation == pdfa.Incomparable {
			refusal.Entries = append(refusal.Entries, i)
		}
	}
	if refusal.Entries == nil || o.opts.MaxErrors > 0 || o.opts.FewestErrors {
		return nil
	}
	return refusal
}

// apply returns m with the chosen order, and the entries that it then breaks.
func (o *orderChoice) apply(ctx context.Context, m *pdfa.PDFA) (*pdfa.PDFA, []int, error) {
	o.status.set("ordering the ranks")
	ordering, err := mcpdfa.Reorder(ctx, o.sample, m, o.kind)
	if err != nil {
		return nil, nil, err
	}
	if o.kind != mcpdfa.LeastOrder && !ordering.Fewest && !o.unproved {
		o.unproved = true
		o.stopIf(ctx.Err() != nil)
		o.warn(fmt.Errorf("the search for the fewest ranks did not finish: fewer than %d may suffice", ordering.Model.Ranks))
	}
	return ordering.Model, ordering.Broken, nil
}

// verdict says what is known of the number of ranks.
func (o *orderChoice) verdict() render {
	switch {
	case o.kind == mcpdfa.LeastOrder || o.kind == "":
		return lines()
	case o.unproved:
		return lines("Ranks: the fewest found for these transitions; there may be an order with fewer.")
	}
	return lines("Ranks: no order with fewer ranks fits these transitions.")
}
