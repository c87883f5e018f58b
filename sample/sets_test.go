package sample_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

func TestSpellingsOfASetAreOneSymbol(t *testing.T) {
	var b sample.Builder
	b.Propositions("never")
	first := b.Set("1,1", "b", "a")
	b.Compare(b.Word("{b,a}", "c"), pdfa.Better, b.Word("{a, b}", "{c}", "{}"), 0)
	s := b.Sample()
	if first != "1,1" || !slices.Equal(s.Alphabet, pdfa.Alphabet{"1,1", "c", "{}"}) {
		t.Fatalf("the alphabet is %q", s.Alphabet)
	}
	if !slices.Equal(s.Sets.Propositions, []string{"a", "b", "c", "never"}) || !slices.Equal(s.Sets.Of, []pdfa.Set{3, 4, 0}) {
		t.Errorf("the sets are %v", s.Sets)
	}
	if part := s.Filter(func(int) bool { return false }); part.Sets != s.Sets {
		t.Error("Filter loses the sets")
	}
}

func TestANameCannotStandForTwoSets(t *testing.T) {
	var b sample.Builder
	b.Declare("x")
	b.Set("x", "a")
	if err := b.Sample().Validate(); err == nil {
		t.Error("the sample is valid")
	}
}

func TestWithPropositions(t *testing.T) {
	for _, others := range []int{1, 100} { // with 100, the sample has no Sets until it is cut down
		var b sample.Builder
		for i := range others {
			b.Set(fmt.Sprint("[a,x", i, "]"), "a", fmt.Sprint("x", i))
		}
		b.Compare(b.Word("[a,x0]", "x0"), pdfa.Better, b.Word("{b,a,x0}"), 7)
		whole := b.Sample()
		s, err := whole.WithPropositions("b", "a")
		if err != nil {
			t.Fatal(err)
		}
		if got := s.Format(0); got != "{a} {} > {a,b}" || s.Line(0) != 7 || s.Assumption() != "only a and b matter" {
			t.Errorf("line %d: %s, if %s", s.Line(0), got, s.Assumption())
		}
		s, err = s.WithIdle("{b,a}")
		if err != nil || s.Format(0) != "{a} {} > ε" || s.Assumption() != "only a and b matter, and {a,b} changes no state" {
			t.Errorf("with an idle set: %v, %v", s, err)
		}
		if _, err := whole.WithPropositions("c"); err == nil || !strings.Contains(err.Error(), "it has a, b, x0") {
			t.Errorf("an unknown proposition gives %v", err)
		}
	}
}
