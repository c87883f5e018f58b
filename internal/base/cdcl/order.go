package cdcl

// An order is a heap of variables, with those first that were in most recent conflicts.
type order struct {
	heap     []Var
	place    []int32 // by variable; -1 if it is not in the heap
	activity []float64
	bonus    float64 // what a conflict adds, less 1; it grows, so that old ones fade
}

const (
	fading    = 0.95 // what is left of an activity after a conflict
	tooActive = 1e100
)

func (o *order) declare(v Var) {
	o.place, o.activity = append(o.place, -1), append(o.activity, 0)
	o.push(v)
}

func (o *order) push(v Var) {
	if o.place[v] < 0 {
		o.heap = append(o.heap, v)
		o.rise(v, int32(len(o.heap)-1))
	}
}

func (o *order) put(v Var, i int32) { o.heap[i], o.place[v] = v, i }

func (o *order) rise(v Var, i int32) {
	for ; i > 0 && o.activity[o.heap[(i-1)/2]] < o.activity[v]; i = (i - 1) / 2 {
		o.put(o.heap[(i-1)/2], i)
	}
	o.put(v, i)
}

func (o *order) pop() Var {
	top, n := o.heap[0], int32(len(o.heap)-1)
	last, i := o.heap[n], int32(0)
	for child := int32(1); child < n; child = 2*i + 1 {
		if child+1 < n && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[last] {
			break
		}
		o.put(o.heap[child], i)
		i = child
	}
	o.put(last, i)
	o.heap, o.place[top] = o.heap[:n], -1
	return top
}

func (o *order) bump(v Var) {
	if o.activity[v] += o.bonus + 1; o.place[v] >= 0 {
		o.rise(v, o.place[v])
	}
}

func (o *order) decay() {
	if o.bonus = (o.bonus+1)/fading - 1; o.bonus > tooActive {
		for v := range o.activity {
			o.activity[v] /= o.bonus
		}
		o.bonus = 0
	}
}
