package portfolio

import (
	"slices"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An engine's weight says how often it is the one that settles a sample of the kind at hand.
const (
	seldom    pace.Work = 1
	sometimes pace.Work = 3
	often     pace.Work = 6
	mostly    pace.Work = 12
)

// An engine starts once the cheaper ones have failed, so that easy samples do not pay for it.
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

// An engine's doubt says how unlikely it is to overtake the one that refuted the last size.
const (
	likely   = 1.5
	possible = 4.0
	unlikely = 8.0
)

// firstCredit is how long the exact engines and the learner are on schedule before they have shown anything.
const firstCredit = 10 * millisecond

// roster returns the engines for a problem.
func roster(p *Problem) []*entry {
	if p.tolerant() {
		return tolerantRoster(p)
	}
	if p.Plain {
		return wanted([]option{{true, "SAT", &plainEngine{p}, exact, account{weight: often}}})
	}
	return wanted(slices.Concat(exactEngines(p), learners(p), localEngines(p), taskEngines(p)))
}

// manyClasses reports whether the order on the classes makes each merge slow. The search on a part then does the main work.
func manyClasses(t *sample.Tree) bool { return orderWork(t) > 2*later }

func exactEngines(p *Problem) []option {
	order, onPart, bySAT := orderWork(p.Tree), unlikely, unlikely
	lead := pace.Work(exactLead)
	if local.LongWords(p.Sample, p.Tree.Len()) {
		onPart, bySAT, lead = possible, likely, longWordsLead
	}
	if len(p.Sample.Idle) > 0 { // without their idle steps the words are short, which suits the search
		bySAT = possible
	}
	if manyClasses(p.Tree) {
		onPart = likely
	}
	row := func(wanted bool, name string, e engine, delay pace.Work, doubt float64) option {
		return option{wanted, name, e, exact, account{delay: delay, weight: mostly, lead: lead, credit: firstCredit, doubt: doubt}}
	}
	return []option{
		row(p.Search, "the search", p.newSearch(p.Tree), order, possible),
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
		{true, "the learner", &learner{Problem: p}, hopeful, account{delay: start, weight: seldom, lead: learnerLead, credit: 2 * firstCredit}},
		{true, "the learner", &learner{Problem: p, retrying: true}, hopeful, account{delay: start + 2*later, weight: retries}},
		{true, "the paper's learner", &paperLearner{Problem: p}, hopeful, account{delay: soon, weight: often}},
		{p.Search, "the beam", &beam{Problem: p, width: 1}, hopeful, account{delay: 2*soon + order, weight: beams}},
	}
}

func localEngines(p *Problem) []option {
	const preparation = 8 // times the work of reading the sample once
	data := sync.OnceValue(func() *local.Data { return local.New(p.Sample) })
	row := func(name string, method localMethod, weight pace.Work) option {
		engine := &localEngine{Problem: p, data: data, method: method}
		return option{p.Search, name, engine, hopeful, account{delay: later + preparation*sampleWork(p.Sample), weight: weight}}
	}
	repair := row("repair", shrinking, sometimes)
	if local.LongWords(p.Sample, p.Tree.Len()) {
		return []option{row("annealing", taskAnnealing, often), row("annealing", annealing, often), repair}
	}
	return []option{row("annealing", taskAnnealing, seldom), row("annealing", annealing, seldom), row("annealing", tempering, seldom), repair}
}

func tolerantRoster(p *Problem) []*entry {
	options := []option{
		{true, "contradictions", &contradictions{Problem: p}, hopeful, account{weight: seldom}},
		{p.Search, "the search", &coreEngine{Problem: p}, exact, account{delay: millisecond, weight: seldom}},
		{p.SAT, "SAT", &tolerantSAT{p}, exact, account{delay: millisecond, weight: seldom}},
	}
	// One for each job, and with most of the work between them, so that a solve keeps up with Fit.
	for _, fitting := range p.fitEngines() {
		options = append(options, option{true, "fitting", fitting, hopeful, account{delay: millisecond, weight: max(often/pace.Work(p.Jobs), 2*seldom)}})
	}
	return wanted(options)
}

// An option is a row of the roster.
type option struct {
	wanted bool
	name   string
	engine engine
	kind   kind
	account
}

func wanted(options []option) (entries []*entry) {
	for _, o := range options {
		if o.wanted {
			entries = append(entries, &entry{name: o.name, engine: o.engine, kind: o.kind, account: o.account})
		}
	}
	return entries
}
