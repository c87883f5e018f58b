package fold

// What the steps cost, in units of pace.Work. A unit should take as long here as in
// the other engines, or the scheduler gives this one more or less than its share.
const (
	foldWork  = 24 // to begin and end a fold
	stepWork  = 9  // for each pair of nodes that it takes as one
	visitWork = 7  // for each node that MayFit looks at
	redWork   = 6  // to look for the blue children of a red node
	blueWork  = 18 // to list and sort one
	joinWork  = 60 // to put two classes in one group
	rowWork   = 8  // to begin on the sets of a class
	undoWork  = 3  // to note a change to them, and take it back
)
