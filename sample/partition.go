package sample

// A partition is a union-find forest in which the least member names each set.
type partition[T ~int32] []T

func newPartition[T ~int32](n int) partition[T] {
	p := make(partition[T], n)
	for i := range p {
		p[i] = T(i)
	}
	return p
}

func (p partition[T]) find(x T) T {
	for p[x] != x {
		p[x] = p[p[x]]
		x = p[x]
	}
	return x
}

func (p partition[T]) join(x, y T) {
	x, y = p.find(x), p.find(y)
	p[max(x, y)] = min(x, y)
}

// number numbers the sets of p in the order of their least members, and
// returns the set of each member.
func number[S, T ~int32](p partition[T]) (set []S, sets int) {
	set = make([]S, len(p))
	for x := range p {
		if least := p.find(T(x)); least < T(x) {
			set[x] = set[least]
		} else {
			set[x] = S(sets)
			sets++
		}
	}
	return set, sets
}
