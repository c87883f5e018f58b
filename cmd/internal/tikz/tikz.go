// Package tikz turns a graph that Graphviz has laid out into a TikZ picture.
//
// The input is what dot -Tjson writes. There every node, edge and cluster has a
// list of drawing operations, in the terms of Graphviz's xdot format, and each
// operation becomes one TikZ command. So the picture shows exactly what the SVG
// of the same graph shows, but its text is set in the font of the document.
package tikz

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/cmd/internal/tex"
)

const (
	// scale shrinks the layout, which is for text of 12 points, to suit text of 8
	// points. At two thirds the wider letters of Computer Modern would touch the outlines.
	scale = 0.75

	// largest is the greatest length, in points, that TeX can compute with.
	largest = 16000
)

type point [2]float64

func (p point) String() string { return fmt.Sprintf("(%.1f,%.1f)", p[0]*scale, p[1]*scale) }

// An operation draws a shape or a line of text, or sets the pen for those that follow.
type operation struct {
	Op     string     `json:"op"`
	Points []point    `json:"points"`
	Rect   [4]float64 `json:"rect"` // an ellipse's centre and half axes
	Colour string     `json:"color"`
	Style  string     `json:"style"`
	Face   string     `json:"face"`
	At     point      `json:"pt"`
	Align  string     `json:"align"`
	Text   string     `json:"text"`
}

// An object is a node, an edge or a cluster.
type object struct {
	Name  string      `json:"name"`
	Tail  int         `json:"tail"` // with Head, the indices of an edge's nodes among the objects
	Head  int         `json:"head"`
	Shape []operation `json:"_draw_"`
	Arrow []operation `json:"_hdraw_"`
	Label []operation `json:"_ldraw_"`
}

// A Picture is a graph with its layout.
type Picture struct {
	Bounds  string   `json:"bb"`
	Objects []object `json:"objects"`
	Edges   []object `json:"edges"`
}

// Read reads the output of dot -Tjson.
func Read(layout []byte) (*Picture, error) {
	var p Picture
	if err := json.Unmarshal(layout, &p); err != nil {
		return nil, fmt.Errorf("dot's layout is unreadable: %w", err)
	}
	var low, high point
	if _, err := fmt.Sscanf(p.Bounds, "%g,%g,%g,%g", &low[0], &low[1], &high[0], &high[1]); err != nil {
		return nil, fmt.Errorf("dot's layout has no size: %w", err)
	}
	if max(high[0], high[1])*scale > largest {
		return nil, errors.New("the picture is too large for TeX: use --format pdf")
	}
	if slices.ContainsFunc(p.Edges, func(e object) bool { return min(e.Tail, e.Head) < 0 || max(e.Tail, e.Head) >= len(p.Objects) }) {
		return nil, errors.New("dot's layout has an edge without a node")
	}
	return &p, nil
}

// Write writes a tikzpicture for \input. A comment names each part, for those who edit it.
func (p *Picture) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprint(out, "% Needs \\usepackage{tikz}.\n",
		`\begin{tikzpicture}[x=1pt, y=1pt, every node/.style={font=\fontsize{8}{9}\selectfont, inner sep=0pt}]`, "\n")
	for _, o := range p.Objects {
		o.write(out, o.Name)
	}
	for _, e := range p.Edges {
		e.write(out, p.Objects[e.Tail].Name+" to "+p.Objects[e.Head].Name)
	}
	fmt.Fprintln(out, `\end{tikzpicture}`)
	return out.Flush()
}

func (o object) write(out io.Writer, name string) {
	fmt.Fprintln(out, "%", name)
	for _, operations := range [][]operation{o.Shape, o.Arrow, o.Label} {
		p := pen{out: out}
		for _, op := range operations {
			p.apply(op)
		}
	}
}

// A pen holds what earlier operations of a list have set.
type pen struct {
	out        io.Writer
	line, fill string
	style      string // solid, dashed or dotted, which TikZ spells alike
	italic     bool
}

// apply follows one operation. The capital letter of a shape means that it is filled.
func (p *pen) apply(op operation) {
	switch op.Op {
	case "c":
		p.line = colour(op.Colour)
	case "C":
		p.fill = colour(op.Colour)
	case "S":
		if slices.Contains([]string{"solid", "dashed", "dotted"}, op.Style) {
			p.style = op.Style
		}
	case "F":
		p.italic = strings.Contains(op.Face, "Oblique")
	case "e", "E":
		centre := point{op.Rect[0], op.Rect[1]}
		p.draw(op.Op == "E", fmt.Sprintf("%v ellipse (%.1f and %.1f)", centre, op.Rect[2]*scale, op.Rect[3]*scale))
	case "p", "P":
		p.draw(op.Op == "P", polygon(op.Points))
	case "b", "B":
		p.draw(op.Op == "B", spline(op.Points))
	case "T":
		p.label(op)
	}
}

func (p *pen) draw(filled bool, path string) {
	var options []string
	if p.line != "black" {
		options = append(options, "draw="+p.line)
	}
	if filled {
		options = append(options, "fill="+p.fill)
	}
	if p.style != "" && p.style != "solid" {
		options = append(options, p.style)
	}
	fmt.Fprintf(p.out, "\\draw[%s] %s;\n", strings.Join(options, ", "), path)
}

func (p *pen) label(op operation) {
	anchor := map[string]string{"l": "base west", "c": "base", "r": "base east"}[op.Align]
	content := tex.Text(op.Text)
	if p.italic {
		content = `\textit{` + content + `}`
	}
	fmt.Fprintf(p.out, "\\node[anchor=%s] at %v {%s};\n", anchor, op.At, content)
}

// colour converts #rrggbb. Graphviz adds two more digits only to a transparent colour.
func colour(hex string) string {
	var red, green, blue uint8
	_, err := fmt.Sscanf(hex, "#%2x%2x%2x", &red, &green, &blue)
	switch {
	case err != nil || len(hex) > len("#rrggbb"):
		return "none"
	case red|green|blue == 0:
		return "black"
	}
	return fmt.Sprintf("{rgb,255:red,%d;green,%d;blue,%d}", red, green, blue)
}

func polygon(corners []point) string {
	var path strings.Builder
	for _, corner := range corners {
		fmt.Fprint(&path, corner, " -- ")
	}
	return path.String() + "cycle"
}

// spline takes a start, and then two control points and an end for each cubic piece.
func spline(points []point) string {
	var path strings.Builder
	for i, p := range points {
		if i > 0 {
			path.WriteString([...]string{" .. ", " .. controls ", " and "}[i%3])
		}
		path.WriteString(p.String())
	}
	return path.String()
}
