package cube

import (
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// run has a worker settle cubes until none is waiting.
func (t *team) run(ctx context.Context, w *worker) {
	for c, ok := t.take(ctx, w); ok; c, ok = t.take(ctx, w) {
		parts, err := w.conquer(ctx, c)
		if err != nil {
			t.cancel(err) // and c stays open
			continue
		}
		t.offer(w, parts)
		t.close(len(parts) == 0)
		if len(parts) == 0 {
			pace.Advance(ctx, c.share)
		}
	}
}

// take returns a cube for w, or else lets w go. A worker goes depth first through the cubes that
// it has made, since its learnt clauses serve best there. Of the others it takes the oldest, which is the largest.
func (t *team) take(ctx context.Context, w *worker) (cube, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.waiting) == 0 || ctx.Err() != nil {
		t.idle = append(t.idle, w)
		t.free++
		return cube{}, false
	}
	i := len(t.waiting) - 1
	for i > 0 && t.waiting[i].maker != w {
		i--
	}
	c := t.waiting[i]
	t.waiting = slices.Delete(t.waiting, i, i+1)
	return c, true
}

// offer opens the cubes that w has made, and starts workers for them as far as jobs are free.
func (t *team) offer(w *worker, cubes []cube) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, c := range slices.Backward(cubes) {
		c.maker = w
		t.waiting = append(t.waiting, c)
	}
	t.open += len(cubes)
	for n := 1; n < len(t.waiting) && t.canStart(); n++ { // w takes one itself
		t.free--
		other := t.enlist()
		t.crew.Go(func(ctx context.Context) { t.run(ctx, other) })
	}
}

// close notes that a cube has been refuted, or else replaced by its parts.
func (t *team) close(refuted bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open--
	if refuted {
		t.refuted++
	}
}

// spareCopies is how many more copies of the formula must fit in memory for each worker before another is
// made. With fewer, a formula that grows would soon run out. With more, jobs would be left idle for nothing.
const spareCopies = 4

// canStart reports whether there is a job for one more worker, and memory too. The caller holds the lock.
func (t *team) canStart() bool {
	needed := int64(spareCopies*len(t.workers)) * copyBytes(len(t.clauses.lits))
	return t.free > 0 && (len(t.idle) > 0 || t.memory.Room() > needed)
}

// hungry reports whether a job could work, but has no cube.
func (t *team) hungry() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.waiting) == 0 && t.canStart()
}

// enlist returns a worker that has left, or else a new one. The caller holds the lock.
func (t *team) enlist() (w *worker) {
	if n := len(t.idle); n > 0 {
		w, t.idle = t.idle[n-1], t.idle[:n-1]
		return w
	}
	w = newWorker(t)
	t.workers = append(t.workers, w)
	return w
}
