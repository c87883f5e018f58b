package mcpdfa

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/engine/simplify"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// withGuards gives short guards to a verified model of a sample of sets, unless it has
// guards. Since they change the table, it checks that the model still breaks the same entries.
func withGuards(s *sample.Sample, m *pdfa.PDFA, broken []int) (*pdfa.PDFA, error) {
	guarded := s.Guarded(m)
	if guarded == m {
		return m, nil
	}
	if simple := simplify.Guards(s, guarded); simple != guarded {
		// Words may now end in other states, so the least order is found afresh. That needs no context.
		least, err := Reorder(context.Background(), s, simple, LeastOrder)
		if err == nil && slices.Equal(least.Broken, broken) {
			return least.Model, nil
		}
	}
	now, err := verify.Broken(s, guarded)
	if err != nil || !slices.Equal(now, broken) {
		return nil, errors.Join(fmt.Errorf("%w: the guards disagree with the model", ErrInternal), err)
	}
	return guarded, nil
}
