package sample_test

import (
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

func TestMisuseIsNamed(t *testing.T) {
	rate := func(b *sample.Builder, value sample.Value) {
		b.Rate(sample.Ratings{Rows: []sample.Rating{{Word: b.Word("a"), Value: value}}, Values: []string{"x"}})
	}
	for want, misuse := range map[string]func(*sample.Builder){
		"mixes comparisons and labels": func(b *sample.Builder) {
			b.Compare(b.Word("a"), pdfa.Better, b.Word("b"), 0)
			b.Label(b.Word("a"), true, 0)
		},
		"empty name":                 func(b *sample.Builder) { b.Label(b.Word(""), true, 0) },
		"line 4: invalid relation 7": func(b *sample.Builder) { b.Compare(b.Word("a"), 7, b.Word("b"), 4) },
		"WordID 9 names no word":     func(b *sample.Builder) { b.Compare(b.Word("a"), pdfa.Better, 9, 0) },
		"WordID -1 names no word":    func(b *sample.Builder) { b.Label(-1, true, 0) },
		"has the value 3":            func(b *sample.Builder) { rate(b, 3) },
		"mixes ratings": func(b *sample.Builder) {
			rate(b, 0)
			b.Compare(b.Word("a"), pdfa.Better, b.Word("b"), 0)
		},
	} {
		var b sample.Builder
		b.Word("unused")
		misuse(&b)
		if _, err := b.Sample().Tree(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestWeightsFollowTheirEntries(t *testing.T) {
	var b sample.Builder
	for _, name := range []string{"a", "b", "c"} {
		b.Compare(b.Word(name), pdfa.Better, b.Word(), 0)
	}
	s := b.Sample()
	s.Weights = []float64{2, 3, 0.5}
	part := s.Without([]int{1}).With(pdfa.Word{0}, pdfa.Better, pdfa.Word{1})
	if err := part.Validate(); err != nil || [3]float64(part.Weights) != [3]float64{2, 0.5, 1} {
		t.Errorf("got %v, %v", part.Weights, err)
	}
	for _, weights := range [][]float64{{1, 2}, {1, -1, 1}} {
		if s.Weights = weights; s.Validate() == nil {
			t.Errorf("the weights %v pass", weights)
		}
	}
}
