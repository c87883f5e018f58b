package fold

import (
	"math/bits"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// allows reports whether all the pairs of leaders can be joined at once. The joins form groups
// of classes. Any new x ≥ y follows from a chain that runs from x to a first group without using a
// join. If x ≥ y is denied, y is therefore in the denied set of that group. So it is enough to
// close the groups' down sets under each other, and to compare each with the group's denied set.
func (o *order) allows(joins [][2]class, work *pace.Work) bool {
	o.formGroups(joins)
	w, size := o.width, 3*o.width
	grouped := o.grouped
	*work += pace.Work(joinWork*len(joins) + len(o.roots)*len(grouped))
	for via := 0; via < len(grouped); via += size {
		down, members := grouped[via:via+w], grouped[via+2*w:via+size]
		for g := 0; g < len(grouped); g += size {
			above := overlap(grouped[g:], members)
			for i, word := range down {
				grouped[g+i] |= word & above
			}
		}
	}
	for g := 0; g < len(grouped); g += size {
		if overlap(grouped[g:], grouped[g+w:g+2*w]) != 0 {
			return false
		}
	}
	return true
}

func (o *order) formGroups(joins [][2]class) {
	for _, c := range o.touched {
		o.parent[c] = 0
	}
	o.touched, o.roots = o.touched[:0], o.roots[:0]
	for _, pair := range joins {
		c, d := o.find(pair[0]), o.find(pair[1])
		o.parent[d] = c
	}
	for _, c := range o.touched {
		if o.parent[c] == c {
			o.group[c] = int32(len(o.roots))
			o.roots = append(o.roots, c)
		}
	}
	size := 3 * o.width
	o.grouped = slices.Grow(o.grouped[:0], len(o.roots)*size)[:len(o.roots)*size]
	clear(o.grouped)
	for _, c := range o.touched {
		g := o.grouped[int(o.group[o.find(c)])*size:]
		union(g, o.row(c))
		add(g[2*o.width:], c)
	}
}

func (o *order) find(c class) class {
	if o.parent[c] == 0 {
		o.parent[c] = c
		o.touched = append(o.touched, c)
	}
	for o.parent[c] != c {
		parent := o.parent[c]
		o.parent[c] = o.parent[parent]
		c = parent
	}
	return c
}

// commit makes the joins that allows has just accepted.
func (o *order) commit(work *pace.Work) {
	before := len(o.trail)
	for c, leader := range o.leader {
		if o.parent[leader] != 0 && o.parent[leader] != leader {
			o.trail = append(o.trail, change{-c, uint64(leader)})
			o.leader[c] = o.find(leader)
			if class(c) == leader {
				o.trail = append(o.trail, change{c >> 6, o.sets[c>>6]})
				o.sets[c>>6] &^= 1 << (c & 63)
			}
		}
	}
	for i, word := range o.leaders() {
		for ; word != 0; word &= word - 1 {
			o.update(class(i*64 + bits.TrailingZeros64(word)))
			*work += pace.Work(rowWork + len(o.grouped)*2/3)
		}
	}
	*work += pace.Work(len(o.leader) + undoWork*(len(o.trail)-before))
}

// update gives a leader the down set of each group that it is above, and the
// denied set of each that it is below. Like the fold it uses masks, not branches.
func (o *order) update(c class) {
	w, row, grouped := o.width, o.row(c), o.grouped
	o.trail = slices.Grow(o.trail, len(row))
	log := o.trail[len(o.trail):][:len(row)]
	for i, word := range row {
		log[i] = change{2*int(c)*w + i, word}
	}
	down, denied := row[:w], row[w:][:w]
	for ; len(grouped) > 0; grouped = grouped[3*w:] {
		groupDown, groupDenied, members := grouped[:w], grouped[w:][:w], grouped[2*w:][:w]
		above := overlap(down, members)
		below := -(groupDown[c>>6] >> (c & 63) & 1)
		for i := range down {
			down[i] |= groupDown[i] & above
			denied[i] |= groupDenied[i] & below
		}
	}
	changed := 0
	for i, word := range row {
		log[changed] = log[i]
		changed -= int(nonzero(word ^ log[i].old))
	}
	o.trail = o.trail[:len(o.trail)+changed]
}
