package plot

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/cmd/internal/tex"
)

// pgfMarks match the marks of the SVG, as far as pgfplots has them without a library.
var pgfMarks = [len(colours)]string{"square", "triangle", "diamond", "-", "o", "|"}

// namedCategories is the most names that fit along the width of a page. Of more, only some are shown.
const namedCategories = 40

// writePGFPlots writes a tikzpicture for \input, as wide as the line that it stands in.
func (chart Chart) writePGFPlots(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprint(out, "% Needs \\usepackage{pgfplots} and \\pgfplotsset{compat=1.16} or later.\n\\begin{tikzpicture}\n")
	for i := range chart.Series {
		fmt.Fprintf(out, "\\definecolor{series%d}{HTML}{%s}\n", i, strings.ToUpper(colours[i%len(colours)][1:]))
	}
	fmt.Fprintf(out, "\\begin{semilogyaxis}[\n  %s,\n]\n", strings.Join(chart.axisOptions(), ",\n  "))
	for i := range chart.Series {
		chart.addPlot(out, i)
	}
	if chart.Chosen > 0 {
		low, high := chart.powers()
		fmt.Fprintf(out, "\\draw[dashed] (axis cs:%d,1e%.0f) -- (axis cs:%[1]d,1e%.0[3]f) node[below right] {chosen};\n", chart.Chosen, low, high)
	}
	fmt.Fprint(out, "\\end{semilogyaxis}\n\\end{tikzpicture}\n")
	return out.Flush()
}

// axisOptions leave out the title, since a figure in a paper has a caption.
func (chart Chart) axisOptions() []string {
	low, high := chart.powers()
	options := []string{
		`width=\linewidth, height=0.6\linewidth, font=\small, ymajorgrids`,
		`legend style={at={(0.5,1.03)}, anchor=south, draw=none, column sep=1ex}, legend cell align=left`,
		fmt.Sprintf("legend columns=%d", 2+len(chart.Series)%2), // so that neither three nor four names leave one alone in a row
		fmt.Sprintf("xlabel={%s}, ylabel={%s}", tex.Text(chart.XLabel), tex.Text(chart.YLabel)),
		fmt.Sprintf("xmin=0.5, xmax=%d.5, ymin=1e%.0f, ymax=1e%.0f", chart.positions(), low, high),
	}
	var ticks, names []string
	for _, value := range chart.verticalTicks() {
		ticks = append(ticks, strconv.FormatFloat(value, 'g', 6, 64))
	}
	options = append(options, fmt.Sprintf("ytick={%s}, yticklabels={%[1]s}", strings.Join(ticks, ",")))
	if len(chart.Categories) == 0 {
		return append(options, fmt.Sprintf("xtick distance=%d", chart.horizontalStep()))
	}
	ticks = nil
	step := int(math.Ceil(float64(len(chart.Categories)) / namedCategories))
	for i := 0; i < len(chart.Categories); i += step {
		ticks = append(ticks, strconv.Itoa(i+1))
		// pgfplots strips one pair of braces, and the other protects a comma in a list of one name.
		names = append(names, "{{"+tex.Text(chart.Categories[i])+"}}")
	}
	return append(options,
		"xtick={"+strings.Join(ticks, ",")+"}",
		"xticklabels={"+strings.Join(names, ",")+"}",
		`xticklabel style={rotate=60, anchor=east, font=\scriptsize}`)
}

// addPlot writes a series, unless it has nothing to show: pgfplots would give its name to the next one.
func (chart Chart) addPlot(out io.Writer, i int) {
	s := chart.Series[i]
	var points strings.Builder
	for p, value := range s.Values {
		if value <= 0 {
			continue
		}
		fmt.Fprintf(&points, "  (%.7g,%.6g)", float64(p+1)+chart.shift(i), value)
		if s.Ranges != nil {
			fmt.Fprintf(&points, " += (0,%.6g) -= (0,%.6g)", s.Ranges[p].High-value, value-s.Ranges[p].Low)
		}
		points.WriteByte('\n')
	}
	if points.Len() == 0 {
		return
	}
	style := "only marks"
	if len(chart.Categories) == 0 {
		style = fmt.Sprintf("mark repeat=%d", markEvery(chart.positions()))
	}
	if s.Ranges != nil {
		style += ", error bars/.cd, y dir=both, y explicit"
	}
	fmt.Fprintf(out, "\\addplot[series%d, thick, mark=%s, %s] coordinates {\n%s};\n", i, pgfMarks[i%len(pgfMarks)], style, points.String())
	fmt.Fprintf(out, "\\addlegendentry{%s}\n", tex.Text(s.Name))
}
