package pace

import (
	"context"
	"time"
)

// WithGrace returns a context that ends so long after ctx does, with the same cause. It is for
// a last step that is usually brief, and without which the work that was stopped would be lost.
func WithGrace(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	late, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() {
		time.AfterFunc(grace, func() { cancel(context.Cause(ctx)) })
	})
	return late, func() {
		stop()
		cancel(nil)
	}
}
