//go:build unix

package mcpdfa_test

import (
	"flag"
	"fmt"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// BenchmarkInterview identifies automata from nothing: the garden, the model
// files that follow -args, and five random ones of each shape.
func BenchmarkInterview(b *testing.B) {
	for k := 6; k <= 8; k++ {
		b.Run(fmt.Sprintf("garden/k=%d", k), func(b *testing.B) { interview(b, k, nil, generate.Garden()) })
	}
	for _, path := range flag.Args() {
		file, err := pdfa.ReadFile(path, func(err error) { b.Log(err) })
		if err != nil {
			b.Fatal(err)
		}
		b.Run(filepath.Base(path), func(b *testing.B) { interview(b, file.Model.States(), nil, file.Model) })
	}
	for _, shape := range []generate.Shape{
		{States: 6, Ranks: 3, Symbols: 3}, {States: 7, Ranks: 3, Symbols: 8}, {States: 10, Ranks: 3, Symbols: 16},
		{States: 16, Ranks: 6, Symbols: 2}, {States: 30, Ranks: 4, Symbols: 3},
	} {
		b.Run(fmt.Sprintf("states=%d/ranks=%d/symbols=%d", shape.States, shape.Ranks, shape.Symbols), func(b *testing.B) {
			var truths []*pdfa.PDFA
			for seed := range uint64(5) {
				truth, err := generate.Automaton(shape, seed+1)
				if err != nil {
					b.Fatal(err)
				}
				truths = append(truths, truth)
			}
			interview(b, shape.States, nil, truths...)
		})
	}
	short, long := pdfa.Word{3, 1, 4, 5, 2}, pdfa.Word{3, 1, 4, 5, 2, 7, 0, 6}
	b.Run("errand/steps=5", func(b *testing.B) { interview(b, 6, nil, errand("abcdef", short)) })
	var visible, hidden, resetting []*pdfa.PDFA
	for seed := range uint64(5) {
		task, err := generate.Task(generate.TaskShape{Symbols: 8, Goals: 5, Traps: 1}, seed+1)
		if err != nil {
			b.Fatal(err)
		}
		visible = append(visible, task)
		hidden = append(hidden, pdfa.FromPreorder(task.Alphabet, task.Next, func(p, q pdfa.State) bool {
			return task.Rank[p] == 0 || task.Rank[q] != 0
		}))
		resetting = append(resetting, withReset(task))
	}
	b.Run("errand/steps=5/trap", func(b *testing.B) { interview(b, 7, nil, visible...) })
	b.Run("errand/steps=5/hidden-trap", func(b *testing.B) { interview(b, 7, nil, hidden...) })
	b.Run("errand/steps=5/reset", func(b *testing.B) { interview(b, 6, nil, resetting...) })
	b.Run("errand/steps=5/example", func(b *testing.B) { interview(b, 6, []pdfa.Word{short}, errand("abcdef", short)) })
	b.Run("errand/steps=8/example", func(b *testing.B) { interview(b, 9, []pdfa.Word{long}, errand("abcdefgh", long)) })
}

// withReset returns a task in which a trap leads back to the start, and not to failure.
func withReset(task *pdfa.PDFA) *pdfa.PDFA {
	const done, failed pdfa.Rank = 0, 2
	next := task.CloneNext()
	for _, row := range next {
		for a, to := range row {
			if task.Rank[to] == failed {
				row[a] = task.Initial
			}
		}
	}
	return pdfa.FromPreorder(task.Alphabet, next, func(p, q pdfa.State) bool { return task.Rank[p] == done || task.Rank[q] != done }).Minimize()
}

// interview times each call of Suggest, including the last, which proves that nothing is left to ask.
func interview(b *testing.B, k int, examples []pdfa.Word, truths ...*pdfa.PDFA) {
	b.Helper()
	var questions, symbols, calls int
	var slowest, slowestCPU, totalCPU time.Duration
	for b.Loop() {
		for _, truth := range truths {
			last, lastCPU := time.Now(), cpuTime(b)
			questions += identify(b, truth, k, func(_ *sample.Sample, q *mcpdfa.Suggestion) {
				now, cpu := time.Now(), cpuTime(b)
				slowest = max(slowest, now.Sub(last))
				slowestCPU = max(slowestCPU, cpu-lastCPU)
				totalCPU += cpu - lastCPU
				last, lastCPU = now, cpu
				calls++
				symbols += len(q.Left) + len(q.Right)
			}, examples...) - len(examples)
		}
	}
	b.ReportMetric(float64(questions)/float64(b.N*len(truths)), "questions")
	b.ReportMetric(float64(symbols)/float64(questions), "symbols/question")
	b.ReportMetric(1000*totalCPU.Seconds()/float64(calls), "mean-cpu-ms")
	b.ReportMetric(1000*slowestCPU.Seconds(), "slowest-cpu-ms")
	b.ReportMetric(1000*slowest.Seconds(), "slowest-ms")
}

// cpuTime returns the processor time of the process, which other programs disturb less than the clock.
func cpuTime(b *testing.B) time.Duration {
	b.Helper()
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
