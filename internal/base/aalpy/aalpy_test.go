package aalpy_test

import (
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/aalpy"
)

func TestKeeps(t *testing.T) {
	for name, want := range map[string]bool{
		"p&q": true, "pick up": true, "é": true, "0": true, "10": true, "a->b": true, "{a": true,
		"&amp;": false, `"`: false, `a\b`: false, "\t": false, "{a,b}": false, "{}": false, "007": false, "٣": false,
	} {
		if aalpy.Keeps(name) != want {
			t.Errorf("Keeps(%q) is not %v", name, want)
		}
	}
}
