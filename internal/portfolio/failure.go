package portfolio

import (
	"context"
	"fmt"
)

// No bound depends on an engine that only looks for models. So if one returns an
// error, panics or offers a wrong model, the run warns and goes on without it.

// Strict makes such a failure end the run instead. Tests set it, so that they notice.
var Strict bool

// onlyFindsModels reports whether the run can do without e.
func (e *runner) onlyFindsModels() bool {
	_, refutes := e.engine.(*contradictions)
	return e.kind == heuristic && !refutes
}

// excuse deals with an engine's failure, and returns it if it must end the run.
func (p *Problem) excuse(e *runner, failure error) error {
	if !e.onlyFindsModels() {
		return failure
	}
	e.engine = failedEngine{e.engine}
	return p.doWithout(e.name, failure)
}

// A failedEngine makes no more attempts.
type failedEngine struct{ engine }

func (failedEngine) aim(bounds) (goal, bool) { return goal{}, false }

// doWithout warns of a failure that no bound depends on. It returns nil, unless Strict is set.
func (p *Problem) doWithout(name string, failure error) error {
	if Strict {
		return fmt.Errorf("%w: %s failed: %v", ErrInternal, name, failure) //nolint:errorlint // its cause is not the caller's to act on
	}
	if p.Warn != nil {
		p.warning.Lock()
		defer p.warning.Unlock()
		p.Warn(fmt.Errorf("going on without %s, which failed; the result is still verified, but please report this: %w", name, failure))
	}
	return nil
}

// attemptOrRecover is e.attempt, but returns as an error the panic of an engine that the run can do without.
func (e *runner) attemptOrRecover(ctx context.Context, g goal) (f finding, err error) {
	if e.onlyFindsModels() && !Strict {
		defer func() {
			if panicked := recover(); panicked != nil {
				f, err = finding{}, fmt.Errorf("panic: %v", panicked)
			}
		}()
	}
	return e.attempt(ctx, g)
}
