package pace

import (
	"context"
	"testing"
)

func TestAGuestGetsItsShareAfterItsDelay(t *testing.T) {
	done, ended := Work(0), false
	guest := NewGuest(t.Context(), 100, func(ctx context.Context) {
		for done += 10; Spend(ctx, 10) == nil; {
			done += 10
		}
		ended = true
	})
	host := Metered(t.Context(), func(work Work) { guest.Lend(work / 4) })
	for spent := Work(40); spent <= 4000; spent += 40 {
		if err := Spend(host, 40); err != nil || done != max(spent/4-100, 0) {
			t.Fatalf("after %d the guest has done %d: %v", spent, done, err)
		}
	}
	if guest.Stop(); !ended {
		t.Error("the task is still running")
	}
}
