package guard_test

import (
	"strings"
	"testing"

	"github.com/bits-and-blooms/bitset"

	"github.com/mcpdfa/mcpdfa/internal/base/guard"
)

// eval returns a formula's truth table over a, b and c as the bits of a byte.
func eval(formula string) (uint64, error) {
	value, err := guard.Eval(formula, 8, func(name string) *bitset.BitSet {
		if bits, ok := map[string]uint64{"a": a, "b": b, "c": c}[name]; ok {
			return bitset.FromWithLength(8, []uint64{bits})
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	return value.Words()[0], nil
}

const a, b, c, all = 0b10101010, 0b11001100, 0b11110000, 0b11111111

func TestEval(t *testing.T) {
	for formula, want := range map[string]int{
		"true": all, "1": all, "False": 0, `"a"`: a, "!!a": a, "a & !b": a &^ b, "~a&~b": ^a & ^b,
		"a | b & c": a | b&c, "(a || b) && c": (a | b) & c, "!(a | b) | c": ^(a | b) | c, "a xor b | c": a ^ (b | c),
		"a -> b -> c": ^a | ^b | c, "a <-> b & c": ^(a ^ (b & c)),
	} {
		if got, err := eval(formula); err != nil || got != uint64(want&all) {
			t.Errorf("%s: got %08b, %v, want %08b", formula, got, err, want&all)
		}
	}
	for formula, want := range map[string]string{
		"": "ends", "a &": "ends", "(a": "not closed", "a b": `unexpected "b"`, "a & ?": `unexpected "?"`, "d": "among the atoms",
		strings.Repeat("(", 1e4): "too deeply", strings.Repeat("a->", 1e4): "too deeply",
	} {
		if _, err := eval(formula); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %q", formula, err, want)
		}
	}
}

func FuzzEval(f *testing.F) {
	f.Add(`!(a | "b") & c -> true <-> ~a xor 0`)
	f.Fuzz(func(t *testing.T, formula string) {
		value, err := eval(formula)
		if negation, other := eval("!(" + formula + ")"); err == nil && other == nil && value^negation != all {
			t.Errorf("%08b, but its negation is %08b", value, negation)
		}
	})
}
