package portfolio

import (
	"slices"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An engine's weight is its share of the work. It says how often that engine settles a sample of the kind at hand.
const (
	seldom    pace.Work = 1
	sometimes pace.Work = 3
	often     pace.Work = 6
	mostly    pace.Work = 12
)

// An engine starts only after the quicker ones have worked this long. Sooner, easy samples
// would pay for starting it. Later, the samples that need it would wait.
const (
	soon  = 3 * millisecond  // the search settles the smallest samples by then
	later = 40 * millisecond // and with a learner's help most ordinary ones
)

// A lead multiplies the weight of an engine while it is on schedule. With a larger one a model comes
// later, and with a smaller one a proof does.
const (
	exactLead     = 8
	longWordsLead = 4 // the exact engines seldom find a model for long words
	learnerLead   = 32
)

// An exact engine's doubt says how unlikely it is to overtake the one that refuted the last size.
// With more doubt it is late to show that it is faster. With less, it takes work from the faster one.
const (
	likely   = 1.5
	possible = 4.0
	unlikely = 8.0
)

// firstCredit is how long the exact engines and the learner are on schedule before they have shown anything.
const firstCredit = 10 * millisecond

// roster returns the engines for a problem.
func roster(p *Problem) []*runner {
	if p.tolerant() {
		return tolerantRoster(p)
	}
	if p.Plain {
		return wanted([]option{{true, "SAT", &plainEngine{p}, exact, standing{weight: often}}})
	}
	return wanted(slices.Concat(exactEngines(p), learners(p), localEngines(p), taskEngines(p)))
}

// manyClasses reports whether the order on the classes makes each merge slow. The search on a part then does the main work.
func manyClasses(t *sample.Tree) bool { return orderWork(t) > 2*later }

func exactEngines(p *Problem) []option {
	order, lead := orderWork(p.Tree), pace.Work(exactLead)
	onWhole, onPart, bySAT := possible, unlikely, unlikely
	switch {
	case len(p.Sample.Idle) > 0: // without their idle steps the words are short, which suits the search
		onWhole, onPart = likely, possible
	case local.LongWords(p.Sample, p.Tree.Len()):
		onPart, bySAT, lead = possible, likely, longWordsLead
	}
	if manyClasses(p.Tree) {
		onPart = likely
	}
	row := func(wanted bool, name string, e engine, delay pace.Work, doubt float64) option {
		return option{wanted, name, e, exact, standing{delay: delay, weight: mostly, lead: lead, credit: firstCredit, doubt: doubt}}
	}
	return []option{
		row(p.Search, "the search", p.newSearch(p.Tree), order, onWhole),
		row(p.Search, "the search on a part", p.onPart(p.newSearch, fold.Bytes), soon, onPart),
		row(p.SAT, "SAT", p.newSAT(), p.satDelay()+order, bySAT),
	}
}

func learners(p *Problem) []option {
	order := orderWork(p.Tree)
	start, retries, beams := soon+min(order, 2*later), often, sometimes
	if manyClasses(p.Tree) || local.LongWords(p.Sample, p.Tree.Len()) {
		retries, beams = seldom, seldom
	}
	return []option{
		{true, "the learner", &learner{Problem: p}, heuristic, standing{delay: start, weight: seldom, lead: learnerLead, credit: 2 * firstCredit}},
		{true, "the learner", &learner{Problem: p, retrying: true}, heuristic, standing{delay: start + 2*later, weight: retries}},
		{true, "the paper's learner", &paperLearner{Problem: p}, heuristic, standing{delay: soon, weight: often}},
		{p.Search, "the beam", &beam{Problem: p, width: 1}, heuristic, standing{delay: 2*soon + order, weight: beams}},
	}
}

func localEngines(p *Problem) []option {
	const preparation = 8 // times the work of reading the sample once
	data := sync.OnceValue(func() *local.Data { return local.New(p.Sample) })
	row := func(name string, method localMethod, weight pace.Work) option {
		engine := &localEngine{Problem: p, data: data, method: method}
		return option{p.Search, name, engine, heuristic, standing{delay: later + preparation*sampleWork(p.Sample), weight: weight}}
	}
	repair := row("repair", shrinking, sometimes)
	if local.LongWords(p.Sample, p.Tree.Len()) {
		return []option{row("annealing", taskAnnealing, often), row("annealing", annealing, often), repair}
	}
	return []option{row("annealing", taskAnnealing, seldom), row("annealing", annealing, seldom), repair}
}

func tolerantRoster(p *Problem) []*runner {
	options := []option{
		{true, "contradictions", &contradictions{Problem: p}, heuristic, standing{weight: seldom}},
		{p.Search, "the search", &coreEngine{Problem: p}, exact, standing{delay: millisecond, weight: seldom}},
		{p.SAT, "SAT", &tolerantSAT{p}, exact, standing{delay: millisecond, weight: seldom}},
	}
	// One for each job, and with most of the work between them, so that a solve keeps up with Fit.
	for _, fitting := range p.fitEngines() {
		options = append(options, option{true, "fitting", fitting, heuristic, standing{delay: millisecond, weight: max(often/pace.Work(p.Jobs), 2*seldom)}})
	}
	return wanted(options)
}

// An option is a row of the roster.
type option struct {
	wanted bool
	name   string
	engine engine
	kind   kind
	standing
}

func wanted(options []option) (runners []*runner) {
	for _, o := range options {
		if o.wanted {
			runners = append(runners, &runner{name: o.name, engine: o.engine, kind: o.kind, standing: o.standing})
		}
	}
	return runners
}
