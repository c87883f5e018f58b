package verify

// groupSets holds a bit set of groups for each group. So that the memory is not quadratic,
// each set has room only for the members from first up to end, and ignores the others.
type groupSets struct {
	first, end int32
	width      int32 // words in a set
	words      []uint64
}

// setWords is the number of words that the sets share, which holds all members of up to 2,048 groups.
// Each set gets at least one. More words would cost memory at every level of a proof, and fewer would cost passes.
const setWords = 1 << 16

// reset empties the sets.
func (s *groupSets) reset(groups, first int32) {
	s.width = max(1, min((groups+63)/64, setWords/groups))
	s.first = first
	s.end = min(first+64*s.width, groups)
	s.words = zeros(s.words, groups*s.width)
}

func (s *groupSets) of(g int32) []uint64 { return s.words[g*s.width:][:s.width] }

func (s *groupSets) has(g, member int32) bool {
	i := member - s.first
	return s.first <= member && member < s.end && s.words[g*s.width+i>>6]>>(i&63)&1 == 1
}

func (s *groupSets) add(g, member int32) {
	if i := member - s.first; s.first <= member && member < s.end {
		s.words[g*s.width+i>>6] |= 1 << (i & 63)
	}
}

// addAll adds the members of h's set to g's.
func (s *groupSets) addAll(g, h int32) {
	to := s.of(g)
	for i, word := range s.of(h) {
		to[i] |= word
	}
}

func meet(s, t []uint64) bool {
	for i, word := range s {
		if word&t[i] != 0 {
			return true
		}
	}
	return false
}
