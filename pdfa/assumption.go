package pdfa

import "strings"

// Assumption says for a person that some symbols are idle and that only some
// propositions count, as in "wait changes no state" or "only coffee and mail
// matter". It is empty if both lists are.
func Assumption(idle, propositions []string) string {
	var parts []string
	if len(propositions) > 0 {
		parts = append(parts, "only "+subject(propositions, " matters", " matter"))
	}
	if len(idle) > 0 {
		parts = append(parts, subject(idle, " changes no state", " change no state"))
	}
	return strings.Join(parts, ", and ")
}

// subject lists the names, and adds the predicate that agrees with their number.
func subject(names Alphabet, singular, plural string) string {
	spelt := make([]string, len(names))
	for a := range names {
		spelt[a] = names[a : a+1].Format(Word{0})
	}
	last := len(spelt) - 1
	if last == 0 {
		return spelt[0] + singular
	}
	return strings.Join(spelt[:last], ", ") + " and " + spelt[last] + plural
}
