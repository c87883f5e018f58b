package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/mcpdfa/mcpdfa/cmd/internal/plot"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

type benchmark struct {
	timeout time.Duration
	runs    int

	tools    []tool
	expected map[string]int // by file name
	files    []string
	timings  [][]timing // by file, then tool
}

func (b *benchmark) readExpected(path string) error {
	if path == "" {
		return nil
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	b.expected = map[string]int{}
	for number, line := range text.Lines(string(content)) {
		cells := append(strings.Split(line, "\t"), "")
		if minimum, err := strconv.Atoi(cells[1]); err == nil {
			b.expected[filepath.Base(cells[0])] = minimum
		} else if number > 1 {
			return fmt.Errorf("%s: line %d: expected a file, a tab and a number", path, number)
		}
	}
	return nil
}

func (b *benchmark) measure(ctx context.Context, files []string) {
	terminal := term.IsTerminal(int(os.Stderr.Fd()))
	for i, file := range files {
		if terminal {
			fmt.Fprintf(os.Stderr, "%d of %d samples\r", i, len(files))
		}
		var row []timing
		for _, t := range b.tools {
			row = append(row, t.median(ctx, file, b.runs, b.timeout))
		}
		if ctx.Err() != nil {
			return
		}
		b.files, b.timings = append(b.files, file), append(b.timings, row)
	}
}

// sizes returns the distinct sizes that are claimed for a file.
func (b *benchmark) sizes(i int) []int {
	sizes := []int{0, b.expected[filepath.Base(b.files[i])]}
	for _, t := range b.timings[i] {
		sizes = append(sizes, t.size)
	}
	slices.Sort(sizes)
	return slices.Compact(sizes)[1:]
}

func (b *benchmark) check() error {
	var failure error
	for i, file := range b.files {
		if sizes := b.sizes(i); len(sizes) > 1 {
			return fmt.Errorf("%s: %w: %v", file, errDisagree, sizes)
		}
		for _, t := range b.timings[i] {
			if t.err != nil && (failure == nil || errors.Is(t.err, errDisagree)) {
				failure = fmt.Errorf("%s: %w", file, t.err)
			}
		}
	}
	return failure
}

func (b *benchmark) rows() table.Table {
	rows := table.Table{{"sample", "size", "nodes"}}
	for _, t := range b.tools {
		rows[0] = append(rows[0], t.name)
	}
	for i, file := range b.files {
		row := []string{file, strings.Trim(fmt.Sprint(b.sizes(i)), "[]"), strconv.Itoa(b.timings[i][0].nodes)}
		for _, t := range b.timings[i] {
			switch {
			case t.err != nil:
				row = append(row, "failed")
			case t.size == 0:
				row = append(row, "timeout")
			default:
				row = append(row, fmt.Sprintf("%.4f", t.seconds))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// totals sums up each tool. A run that timed out counts with the time limit, so a tool with many of
// those looks faster than it is.
func (b *benchmark) totals() table.Table {
	rows := table.Table{{}, {"tool", "solved", "seconds", "geometric mean", "times mcpdfa's"}}
	own := 0.0
	for j, t := range b.tools {
		solved, total, logs := 0, 0.0, 0.0
		for _, row := range b.timings {
			solved, total, logs = solved+min(row[j].size, 1), total+row[j].seconds, logs+math.Log(row[j].seconds)
		}
		mean := math.Exp(logs / float64(max(len(b.timings), 1)))
		own = cmp.Or(own, mean)
		rows.Add(t.name, fmt.Sprintf("%d of %d", solved, len(b.files)), fmt.Sprintf("%.2f", total), fmt.Sprintf("%.4f", mean), fmt.Sprintf("%.2f", mean/own))
	}
	return rows
}

func (b *benchmark) cactus() plot.Chart {
	chart := plot.Chart{Title: "Time to the proved minimum", XLabel: "samples solved, easiest first", YLabel: "seconds for one sample"}
	for j, t := range b.tools {
		series := plot.Series{Name: t.name}
		for _, row := range b.timings {
			if row[j].size > 0 {
				series.Values = append(series.Values, row[j].seconds)
			}
		}
		slices.Sort(series.Values)
		chart.Series = append(chart.Series, series)
	}
	return chart
}
