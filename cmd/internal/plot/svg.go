package plot

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"math"
	"strconv"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// marks are the outlines that tell the series apart without colour.
var marks = [len(colours)]string{"m-5,-5h10v10h-10z", "m0,-6l6,10h-12z", "m0,-6l6,6l-6,6l-6,-6z", "m-6,-1h12v2h-12z", "m0,6l6,-10h-12z", "m-1,-6h2v12h-2z"}

const (
	left, top, height = 70.0, 45.0, 340.0
	legendWidth       = 200.0
)

type canvas struct {
	*bufio.Writer
	positions int
	width     float64
	low, high float64 // powers of ten
}

func (c *canvas) x(position int) float64 {
	return left + c.width*(float64(position)-0.5)/float64(c.positions)
}

func (c *canvas) y(value float64) float64 {
	return top + height*(c.high-math.Log10(value))/(c.high-c.low)
}

func (c *canvas) label(x, y, angle float64, anchor, s string) {
	fmt.Fprintf(c, `<text transform="translate(%.1f,%.1f) rotate(%.0f)" text-anchor="%s">%s</text>`+"\n",
		x, y, angle, anchor, html.EscapeString(text.Printable(s)))
}

func (chart Chart) writeSVG(w io.Writer) error {
	c := &canvas{Writer: bufio.NewWriter(w), positions: chart.positions()}
	c.low, c.high = chart.powers()
	c.width = max(480, 18*float64(len(chart.Categories)))
	bottom := 55.0
	for _, name := range chart.Categories {
		bottom = max(bottom, 30+5.5*float64(len(name)))
	}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" font-family="sans-serif" font-size="12">`+"\n",
		left+c.width+legendWidth, top+height+bottom)
	fmt.Fprintln(c, `<rect width="100%" height="100%" fill="white"/>`)
	c.axes(chart)
	for i, s := range chart.Series {
		c.series(i, s, len(chart.Categories) == 0, chart.shift(i))
	}
	fmt.Fprintln(c, "</svg>")
	return c.Flush()
}

func (c *canvas) axes(chart Chart) {
	c.label(left+c.width/2, top-20, 0, "middle", chart.Title)
	c.label(18, top+height/2, -90, "middle", chart.YLabel)
	c.label(left+c.width/2, top+height+40, 0, "middle", chart.XLabel)
	for _, value := range chart.verticalTicks() {
		fmt.Fprintf(c, `<path d="M%.0f,%.1fh%.0f" stroke="#ddd"/>`+"\n", left, c.y(value), c.width)
		c.label(left-6, c.y(value)+4, 0, "end", strconv.FormatFloat(value, 'g', 6, 64))
	}
	fmt.Fprintf(c, `<path d="M%.0f,%.0fv%.0fh%.0f" stroke="black" fill="none"/>`+"\n", left, top, height, c.width)
	if chart.Chosen > 0 {
		fmt.Fprintf(c, `<path d="M%.1f,%.0fv%.0f" stroke="black" stroke-dasharray="4"/>`+"\n", c.x(chart.Chosen), top, height)
		c.label(c.x(chart.Chosen), top-4, 0, "middle", "chosen")
	}
	for i, name := range chart.Categories {
		c.label(c.x(i+1)+4, top+height+12, -60, "end", name)
	}
	step := chart.horizontalStep()
	for position := step; position <= c.positions && len(chart.Categories) == 0; position += step {
		c.label(c.x(position), top+height+18, 0, "middle", strconv.Itoa(position))
	}
}

func (c *canvas) series(i int, s Series, joined bool, shift float64) {
	colour := colours[i%len(colours)]
	mark := func(x, y float64) {
		fmt.Fprintf(c, `<path d="M%.1f,%.1f%s" fill="none" stroke="%s" stroke-width="1.5"/>`+"\n", x, y, marks[i%len(marks)], colour)
	}
	var line []byte
	for p, v := range s.Values {
		if v <= 0 {
			continue
		}
		x := c.x(p+1) + shift*c.width/float64(c.positions)
		line = fmt.Appendf(line, "%.1f,%.1f ", x, c.y(v))
		if !joined || p%markEvery(c.positions) == 0 {
			mark(x, c.y(v))
		}
		if s.Ranges != nil {
			fmt.Fprintf(c, `<path d="M%.1f,%.1fV%.1f" stroke="%s"/>`+"\n", x, c.y(s.Ranges[p].Low), c.y(s.Ranges[p].High), colour)
		}
	}
	if joined {
		fmt.Fprintf(c, `<polyline points="%s" fill="none" stroke="%s" stroke-width="1.5"/>`+"\n", line, colour)
	}
	mark(left+c.width+22, top+10+22*float64(i))
	c.label(left+c.width+36, top+14+22*float64(i), 0, "start", s.Name)
}
