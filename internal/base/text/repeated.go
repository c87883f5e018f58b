package text

import "slices"

// Repeated returns a name that occurs twice, if there is one. It is quickest if the names are sorted.
func Repeated(names []string) (name string, found bool) {
	if !slices.IsSorted(names) {
		names = slices.Sorted(slices.Values(names))
	}
	for i := 1; i < len(names); i++ {
		if names[i] == names[i-1] {
			return names[i], true
		}
	}
	return "", false
}
