package local

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/vector"
)

// MaxAnnealed is the most states that Anneal works on.
const MaxAnnealed = vector.MaxStates

// A Schedule describes a run of simulated annealing.
type Schedule struct {
	Sweeps float64 // how often each change of one transition is tried, on average
	Heat   float64 // the first temperature, relative to the usual one
	Price  float64 // how much loops are preferred: 0 for not at all, or TaskPrice
}

// Chance alone moves the entropy of n labels by about √n, so the first and last temperatures are multiples of that, in nats.
// A hotter table stays random, and a colder one keeps the first shape that it meets.
const usualHeat, lastHeat = 0.08, 0.016

// An annealer lowers the entropy of the labels in each state, plus a price on
// transitions. Unlike a count of errors, entropy rewards a state that is only a
// little purer than chance.
type annealer struct {
	*observations
	*neighbourhood
	ends           []vector.States // by slot
	counts, totals [vector.MaxStates]vector.Counts
	entropy        [vector.Lanes]float32
}

func newAnnealer(o *observations, start Table, price float64, rng *rand.Rand) *annealer {
	return &annealer{observations: o, neighbourhood: newNeighbourhood(start, o.symbols, price, rng), ends: make([]vector.States, o.slots)}
}

// Anneal improves a table, of which some states may be out of reach, and returns the part that is
// within reach. It leaves a table as it is if that is too large. The data must come from Labels.
func (d *Data) Anneal(ctx context.Context, start Table, s Schedule, rng *rand.Rand) (Table, error) {
	o := d.observed()
	if len(start) < 2 || len(start) > MaxAnnealed || len(o.steps) == 0 || len(o.symbols) > maxObserved {
		return start, nil
	}
	a := newAnnealer(o, start, s.Price, rng)
	passes := 1 + int(s.Sweeps*float64(a.States*(a.States-1)*len(o.symbols))/vector.Lanes)
	temperature := s.Heat * usualHeat * math.Sqrt(float64(o.listed))
	decay := math.Pow(lastHeat/(s.Heat*usualHeat), 1/float64(passes))
	for range passes {
		a.propose(&a.ends[0])
		a.rate()
		lane := a.choose(temperature)
		a.move(lane, a.ends[0][lane])
		if err := pace.Spend(ctx, a.passWork()); err != nil {
			return nil, err
		}
		if s.Price == 0 && a.entropy[lane] < pure {
			break
		}
		temperature *= decay
	}
	return a.table(o.symbols, d.Symbols()), nil
}

// pure is below the entropy of any state with two labels, which is at least 2 ln 2, and above rounding.
const pure = 0.5

// rate follows all words in every lane, and adds up each lane's entropy.
func (a *annealer) rate() {
	a.Follow(a.steps, a.ends)
	clear(a.entropy[:])
	clear(a.totals[:a.States])
	for _, list := range a.lists {
		a.Tally(&a.counts, list, a.ends)
		for q := range a.States {
			totals := &a.totals[q]
			for lane, n := range &a.counts[q] {
				totals[lane] += n
				a.entropy[lane] -= a.nLogN[n]
			}
		}
	}
	for q := range a.States {
		for lane, n := range &a.totals[q] {
			a.entropy[lane] += a.nLogN[n]
		}
	}
}

// choose draws a lane with a probability proportional to exp(-cost/temperature), by the Gumbel-max trick.
func (a *annealer) choose(temperature float64) (best int) {
	const negligible = 10 // a lane that is worse by so many temperatures is not worth a random number
	least := math.Inf(1)
	for lane, entropy := range a.entropy {
		rise := float64(entropy-a.entropy[unchanged]+a.prices[lane]) / temperature
		if rise > negligible {
			continue
		}
		logTime := rise + math.Log(a.rng.ExpFloat64())
		if logTime < least {
			best, least = lane, logTime
		}
	}
	return best
}

// passWork is what one pass takes: proposals, steps, tallies and logarithms.
func (a *annealer) passWork() pace.Work {
	return pace.Work(3000 + 20*len(a.symbols) + 2*len(a.steps) + a.listed*(a.States+3)/2 + 50*a.States*(len(a.lists)+1))
}
