package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
)

// maxBlocks is the most ranks that are estimated. With more, each pass of the annealer would be slower, since it counts each in every state.
const maxBlocks = 12

// A belief gives each block's probability, or a multiple of it.
type belief [maxBlocks]float64

// A blockModel is a stochastic block model: each word lies in one of a few blocks,
// and an answer depends only on the blocks of its two words. Fitted by belief
// propagation, it estimates each word's rank before any automaton is known.
type blockModel struct {
	*Data
	blocks   int
	chance   [4][maxBlocks]belief // of each answer, by the left and the right word's block
	beliefs  []belief             // by word
	messages [][2]belief          // by entry: what it says of its left and its right word
	score    float64              // the log likelihood of each answer given all others, less the parameters
}

// Labels returns data in which each word has a label of its own: the same data, unless
// it has comparisons. Then a label is the word's likeliest block, and some will be wrong.
func (d *Data) Labels(ctx context.Context) (*Data, error) {
	if !d.paired {
		return d, nil
	}
	if labels := d.cache.labels.Load(); labels != nil {
		return labels, nil
	}
	const enough = 10_000 // comparisons: more would take longer than the runs that they serve
	b, err := d.first(enough).bestBlockModel(ctx)
	if err != nil {
		return nil, err
	}
	var entries []entry
	for _, w := range b.sortedWords() {
		belief := b.beliefs[w][:]
		entries = append(entries, entry{w, d.anchor(), answer(slices.Index(belief, slices.Max(belief))), 1})
	}
	unpaired := *d
	unpaired.paired, unpaired.answers = false, b.blocks
	d.cache.labels.Store(unpaired.with(d.distinct(entries)))
	return d.cache.labels.Load(), nil
}

// bestBlockModel adds blocks for as long as that predicts the answers better.
func (d *Data) bestBlockModel(ctx context.Context) (best *blockModel, _ error) {
	const rounds, patience = 25, 2 // with fewer rounds the beliefs have not settled; one number of blocks may fail by chance, so another is tried
	rng := rand.New(rand.NewPCG(1, 1))
	for blocks := 2; blocks <= maxBlocks && (best == nil || blocks <= best.blocks+patience); blocks++ {
		b := newBlockModel(d, blocks, rng)
		for range rounds {
			b.propagate()
			if err := pace.Spend(ctx, pace.Work(len(d.entries)*(40+4*blocks*blocks))); err != nil {
				return nil, err
			}
		}
		if best == nil || b.score > best.score {
			best = b
		}
	}
	return best, nil
}

// newBlockModel starts from blocks that lean towards a total order, and from no opinion on any word.
func newBlockModel(d *Data, blocks int, rng *rand.Rand) *blockModel {
	const lean = 4 // how much likelier the answer of that order is at first: from an even start no blocks would form
	var even belief
	for c := range blocks {
		even[c] = 1
	}
	b := &blockModel{Data: d, blocks: blocks}
	b.beliefs = slices.Repeat([]belief{even}, len(d.sides))
	b.messages = slices.Repeat([][2]belief{{even, even}}, len(d.entries))
	var counts [4][maxBlocks]belief
	for left := range blocks {
		for right := range blocks {
			for a := range counts {
				counts[a][left][right] = 1 + rng.Float64()
			}
			counts[preorder.Relation(left <= right, right <= left)][left][right] *= lean
		}
	}
	b.estimate(&counts)
	return b
}

// estimate sets the chances from counts of the answers, in which a pair of blocks may stand either way round.
func (b *blockModel) estimate(counts *[4][maxBlocks]belief) {
	const smoothing = 0.05 // no answer is taken for impossible
	for left := range b.blocks {
		for right := range b.blocks {
			total := 0.0
			for a := range counts {
				b.chance[a][left][right] = counts[a][left][right] + counts[reversed[a]][right][left] + smoothing
				total += b.chance[a][left][right]
			}
			for a := range counts {
				b.chance[a][left][right] /= total
			}
		}
	}
}

// propagate renews each entry's messages, and then the chances.
func (b *blockModel) propagate() {
	var counts [4][maxBlocks]belief
	b.score = -float64(b.blocks * b.blocks)
	for i, e := range b.entries {
		if e.left == e.right {
			continue
		}
		messages := &b.messages[i]
		left := b.cavity(&b.beliefs[e.left], &messages[0])
		right := b.cavity(&b.beliefs[e.right], &messages[1])
		chance := &b.chance[e.answer]
		*messages = [2]belief{}
		likelihood := 0.0
		for l := range b.blocks {
			for r := range b.blocks {
				messages[0][l] += chance[l][r] * right[r]
				messages[1][r] += chance[l][r] * left[l]
			}
			likelihood += left[l] * messages[0][l]
		}
		for l := range b.blocks {
			share := left[l] / likelihood
			for r := range b.blocks {
				counts[e.answer][l][r] += share * chance[l][r] * right[r]
			}
			left[l] *= messages[0][l]
		}
		for r := range b.blocks {
			right[r] *= messages[1][r]
		}
		b.score += math.Log(likelihood)
	}
	b.estimate(&counts)
}

// cavity takes one message out of a belief, and scales what is left to a sum of 1.
func (b *blockModel) cavity(of, message *belief) *belief {
	const floor = 1e-30 // a block that had come to 0 could never recover
	total := 0.0
	for c := range b.blocks {
		of[c] = max(of[c]/message[c], floor)
		total += of[c]
	}
	for c := range b.blocks {
		of[c] /= total
	}
	return of
}
