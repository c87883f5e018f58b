package pdfa_test

import (
	"io"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

func TestThinEdgesAreDrawnApartAndReadBack(t *testing.T) {
	plain := &pdfa.PDFA{
		Alphabet: pdfa.Alphabet{"coffee", "idle", "plant"}, Next: [][]pdfa.State{{1, 0, 1}, {1, 1, 1}},
		Rank: []pdfa.Rank{1, 0}, Ranks: 2, Better: [][2]pdfa.Rank{{0, 1}},
	}
	guarded := *plain
	guarded.Guards = &pdfa.Guards{Propositions: []string{"coffee", "plant"}, Edges: [][]pdfa.Edge{{{To: 1, When: []pdfa.Term{{True: 2}, {True: 1}}}}, nil}}
	for m, index := range map[*pdfa.PDFA]int{plain: 2, &guarded: 0} {
		file := &pdfa.File{Model: m, Result: &pdfa.Result{Status: pdfa.Consistent, LowerBound: 1, Thin: []pdfa.Reason{{From: 0, To: 1, Index: index}}}}
		var picture strings.Builder
		for _, write := range []func(io.Writer) error{file.WriteJSON, file.WriteDOT} {
			picture.Reset()
			if err := write(&picture); err != nil {
				t.Fatal(err)
			}
			back, err := pdfa.Read(strings.NewReader(picture.String()), nil)
			if err != nil || back.Result == nil || len(back.Result.Thin) != 1 || back.Model.FormatReason(back.Result.Thin[0]) != "plant" {
				t.Fatalf("got %+v, %v from\n%s", back, err, picture.String())
			}
		}
		for line := range strings.Lines(picture.String()) {
			if strings.Contains(line, "s0 -> s1") && strings.Contains(line, "dotted") != strings.Contains(line, "plant") {
				t.Errorf("only plant is thin, but there is %s", line)
			}
		}
	}
}
