package main

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func TestFilesThatDifferOnlyInALastNumberAreAFamily(t *testing.T) {
	for files, want := range map[string]string{
		"few-1.pref few-20.pref wide_03.pref":       "few few wide",
		"n8-1.txt n8-2.txt n12-1.txt":               "n8 n8 n12",
		"1_train.txt 2_train.txt 1_test.txt":        "*_train *_train *_test",
		"a/1.txt a/2.txt b/1.txt":                   "a a b",
		"x/a/s-1.txt x/b/s-1.txt x/b/t-1.txt":       "a/s b/s t",
		"x/a/s-1.txt y/a/s-1.txt":                   "x/a/s-*.txt y/a/s-*.txt",
		"s.pref s-1.pref s-2.csv":                   "s.pref s-*.pref s-*.csv",
		"run.1 ./run.2 garden.pref s-1.pref.gz 7.x": "run run garden s-*.pref *.x",
	} {
		var got []string
		for _, f := range families(each(strings.Fields(files), func(file string) sizeRow { return sizeRow{File: file} })) {
			for range f.Samples {
				got = append(got, filepath.ToSlash(f.Name))
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", files, got, want)
		}
	}
}

func TestOnlyProvedSamplesAreAveraged(t *testing.T) {
	proved := ending{Status: rowMinimal}
	f := newFamily("f", []sizeRow{
		{ending: proved, Minimum: 2, RPNI: 4, Ratio: 2, SolveSeconds: 1},
		{ending: proved, Minimum: 4, RPNI: 4, Ratio: 1, SolveSeconds: 2},
		{ending: proved, Minimum: 9, SolveSeconds: 3}, // its learners were stopped
		{ending: ending{Status: rowStopped}, LowerBound: 50, UpperBound: 90, RPNI: 90, SolveSeconds: 60},
		{ending: ending{Status: rowFailed}},
	})
	if f.Samples != 5 || f.Proved != 3 || f.Open != 1 || f.Failed != 1 || len(f.SetApart) != 2 {
		t.Errorf("counts: %+v", f)
	}
	if m := f.Minimum; m.Mean != 5 || *m.Deviation != math.Sqrt(13) || m.Least != 2 || m.Greatest != 9 {
		t.Errorf("minimum: %+v", m)
	}
	if f.RPNI.Mean != 4 || f.Ratio.Mean != 1.5 || f.SolveSeconds.Mean != 2 || f.EDSM != nil {
		t.Errorf("learners and time: %+v %+v %+v %+v", f.RPNI, f.Ratio, f.SolveSeconds, f.EDSM)
	}
}
