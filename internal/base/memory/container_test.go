package memory

import (
	"math"
	"testing"
)

func TestADefaultFitsItsContainer(t *testing.T) {
	for container, want := range map[uint64]int64{math.MaxUint64: 2 << 30, 3 << 30: 2 << 30, 2 << 30: 1536 << 20, 256 << 20: 192 << 20} {
		if got := fitting(2<<30, container); got != want {
			t.Errorf("in %d bytes: got %d, want %d", container, got, want)
		}
	}
}
