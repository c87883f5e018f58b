// Package plot draws the one kind of chart that the tools need: series of points
// over a logarithmic vertical axis. It writes SVG, or LaTeX for pgfplots.
package plot

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
)

// A Series has a value for each position 1, 2, … along the horizontal axis. One
// that is not positive is left out.
type Series struct {
	Name   string
	Values []float64
	Ranges []Range // nil, or a bar to draw through each value
}

// A Range is the least and the greatest of the figures behind a mean.
type Range struct{ Low, High float64 }

// A Chart shows its series as marks above the named Categories or, if there are
// none, as lines.
type Chart struct {
	Title, XLabel, YLabel string
	Categories            []string
	Series                []Series
	Chosen                int // a position to mark, or 0
}

// colours are Okabe and Ito's. Each series has its own mark as well.
var colours = [...]string{"#d55e00", "#0072b2", "#009e73", "#000000", "#cc79a7", "#e69f00"}

// CheckName refuses the name of a file if its extension is of no format for charts.
func CheckName(path string) error {
	if !isLaTeX(path) && !strings.EqualFold(filepath.Ext(path), ".svg") {
		return fmt.Errorf("--plot writes SVG or pgfplots, so %s must end in .svg or .tex", path)
	}
	return nil
}

func isLaTeX(path string) bool { return strings.EqualFold(filepath.Ext(path), ".tex") }

// Writer returns the function that writes the chart in the format of a file's extension.
func (chart Chart) Writer(path string) func(io.Writer) error {
	if isLaTeX(path) {
		return chart.writePGFPlots
	}
	return chart.writeSVG
}

// positions returns the length of the horizontal axis.
func (chart Chart) positions() int {
	n := 1
	for _, s := range chart.Series {
		n = max(n, len(s.Values))
	}
	return n
}

// powers returns the powers of ten between which everything lies.
func (chart Chart) powers() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	include := func(value float64) {
		if value > 0 {
			power := math.Floor(math.Log10(value))
			low, high = min(low, power), max(high, power+1)
		}
	}
	for _, s := range chart.Series {
		for _, value := range s.Values {
			include(value)
		}
		for _, r := range s.Ranges {
			include(r.Low)
			include(r.High)
		}
	}
	if low > high {
		return 0, 1
	}
	return low, high
}

// verticalTicks returns the powers of ten and, if those are few, the multiples 2 and 5 between them.
func (chart Chart) verticalTicks() (ticks []float64) {
	low, high := chart.powers()
	for power := low; power <= high; power++ {
		unit := math.Pow10(int(power))
		ticks = append(ticks, unit)
		if power < high && high-low <= 3 {
			ticks = append(ticks, 2*unit, 5*unit)
		}
	}
	return ticks
}

// horizontalStep returns a round distance between numbered positions, so that at most 12 are numbered.
func (chart Chart) horizontalStep() int {
	for unit := 1; ; unit *= 10 {
		for _, step := range []int{unit, 2 * unit, 5 * unit} {
			if chart.positions()/step <= 12 {
				return step
			}
		}
	}
}

// shift moves a series with ranges aside, by a part of one position, so that
// its bars do not hide those of the others.
func (chart Chart) shift(series int) float64 {
	if chart.Series[series].Ranges == nil {
		return 0
	}
	const groupWidth = 0.6 // at 1 the groups of two categories would run together
	return groupWidth * ((float64(series)+0.5)/float64(len(chart.Series)) - 0.5)
}

// markEvery thins the marks on a line to about 25, since more would hide it.
func markEvery(positions int) int { return positions/25 + 1 }
