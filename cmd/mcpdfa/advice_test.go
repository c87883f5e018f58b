package main

import (
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

func TestAdviceOnSetsNamesWhatMatters(t *testing.T) {
	task, err := generate.SetTask(generate.SetTaskShape{Goals: 1, Traps: 1})
	if err != nil {
		t.Fatal(err)
	}
	s, err := generate.Sample(t.Context(), task, generate.Options{Words: 50, Comparisons: 1, MinSteps: 5, MaxSteps: 10, Irrelevant: 2})
	if err != nil {
		t.Fatal(err)
	}
	relevant := task.Guards.Propositions
	m := task.Over(s.Alphabet, s.Sets)
	askingAll := *m
	askingAll.Guards = &pdfa.Guards{Propositions: s.Sets.Propositions}
	cut, err := s.WithPropositions(relevant...)
	if err != nil {
		t.Fatal(err)
	}
	for want, got := range map[string]string{
		"In this model only goal1 and trap1 matter. If you can assume that, --propositions goal1,trap1 may": advice(s, &mcpdfa.Result{Model: m}),
		"It seems that only goal1 and trap1 matter. If you can assume that, --propositions goal1,trap1 may": advice(s, &mcpdfa.Result{Model: &askingAll, Relevant: relevant}),

		"--idle '{}' may":     advice(cut, &mcpdfa.Result{Model: task.Over(cut.Alphabet, cut.Sets)}),
		"A model of 3 states": simplerAdvice(&mcpdfa.Result{Simpler: m}),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}
