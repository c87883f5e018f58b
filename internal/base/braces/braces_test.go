package braces

import (
	"slices"
	"testing"
)

func TestParse(t *testing.T) {
	for set, want := range map[string][]string{
		"{}":              nil,
		"{ }":             nil,
		"{b, a}":          {"b", "a"},
		`{'a', "b,c"}`:    {"a", "b,c"},
		"{(1,2),at(3,4)}": {"(1,2)", "at(3,4)"},
		"{near wall,x'}":  {"near wall", "x'"},
	} {
		if got, ok := Parse(set); !ok || !slices.Equal(got, want) {
			t.Errorf("%s has the items %q, want %q", set, got, want)
		}
	}
	for _, other := range []string{"", "{", "a", "{a}{b}", "{a,,b}", "{a,}", "{(a}", "{,}"} {
		if _, ok := Parse(other); ok {
			t.Errorf("%q was read as a set", other)
		}
	}
}

func TestFormatReadsBack(t *testing.T) {
	items := []string{"a", "a,b", " x", "(", "}", `"q"`, "'", "f(1,2)", "it's", `back\`}
	if got, _ := Parse(Format(items)); !slices.Equal(got, items) {
		t.Errorf("%s has the items %q", Format(items), got)
	}
}
