package format

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// fuzz checks that a reader never panics, and that whatever it accepts can be written and read back.
func fuzz(f *testing.F, format Format, seeds string) {
	paths, _ := filepath.Glob("../../testdata/inputs/" + seeds)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(content), "", "")
		f.Add(zipped(string(content)), "1,2,3", "0=left,1=right,0.5=tie")
	}
	f.Fuzz(func(t *testing.T, content, columns, labels string) {
		if s, err := Read(strings.NewReader(content), Options{Format: format, Columns: columns, Labels: labels}); err == nil {
			checkRoundTrip(t, s)
		}
	})
}

func FuzzDetect(f *testing.F)    { fuzz(f, "", "*") }
func FuzzPref(f *testing.F)      { fuzz(f, Pref, "*.pref") }
func FuzzTable(f *testing.F)     { fuzz(f, CSV, "*.csv") }
func FuzzJSON(f *testing.F)      { fuzz(f, JSON, "*.json*") }
func FuzzAbbadingo(f *testing.F) { fuzz(f, Abbadingo, "*.txt") }
func FuzzStaMinA(f *testing.F)   { fuzz(f, StaMinA, "stamina.txt") }
