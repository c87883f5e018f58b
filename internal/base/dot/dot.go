// Package dot reads a directed graph in Graphviz's DOT language, and gives its
// nodes and edges the attributes that Graphviz would. It knows nothing of layout.
//
// Of the Go libraries, gonum's lacks lists of nodes and joined strings, and
// go-graphviz is the whole of Graphviz, which would slow every start.
package dot

import (
	"fmt"
	"html"
	"maps"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// maxNesting keeps subgraphs from taking the stack.
const maxNesting = 100

// Defaults, lists of nodes and subgraphs let a short text stand for a huge graph. So
// the parser adds up the bytes that the graph would take with every node and edge
// written in full, and refuses one that is out of proportion to its text. That bounds
// its own work, and that of a caller who reads each attribute a few times.
// With larger limits a small file takes seconds; with smaller ones, honest use of defaults is refused.
const (
	freeBytes    = 16 << 20
	maxExpansion = 32 // further bytes for each byte of the text
	itemBytes    = 16 // for a node, an edge or an attribute, beside its text
)

// A Value is an identifier without its quotes or angle brackets.
type Value struct {
	Text string
	HTML bool
}

// Attributes may be shared among nodes or edges, so treat them as read-only.
type Attributes map[string]Value

// size returns about how many bytes the attributes take.
func (a Attributes) size() (bytes int) {
	for name, value := range a {
		bytes += itemBytes + len(name) + len(value.Text)
	}
	return bytes
}

var entity = lazy.Regexp(`&#?\w+;`)

// Get returns a value with its entities and doubled backslashes spelt out, as Graphviz shows it.
func (a Attributes) Get(name string) string {
	value := a[name].Text
	if !a[name].HTML {
		value = strings.ReplaceAll(value, `\\`, `\`)
	}
	if !strings.Contains(value, "&") {
		return value
	}
	return entity().ReplaceAllStringFunc(value, func(code string) string {
		// UnescapeString would also take the &not of &notes; for an entity.
		if char := html.UnescapeString(code); char == ";" || !strings.HasSuffix(char, ";") {
			return char
		}
		return code
	})
}

// Is reports whether the attribute has one of the values, in any letter case.
func (a Attributes) Is(name string, values ...string) bool {
	return slices.Contains(values, strings.ToLower(a.Get(name)))
}

// Styled reports whether a style is among those given.
func (a Attributes) Styled(style string) bool { return strings.Contains(a.Get("style"), style) }

// An Edge joins two nodes, by their names.
type Edge struct {
	From, To string
	Attributes

	// Relabelled says that a later statement gave the edge another label, as
	// happens to a second edge between the same nodes of a strict graph.
	Relabelled bool
}

// Fault returns an error that names the edge.
func (e Edge) Fault(cause string) error {
	return fmt.Errorf("edge %s -> %s: %s", text.Excerpt(e.From), text.Excerpt(e.To), cause)
}

// A Graph has its nodes and edges in order of appearance.
type Graph struct {
	ID    string
	Names []string
	Nodes map[string]Attributes
	Edges []Edge
}

// A scope is the graph or a subgraph. One that is opened again by name keeps its nodes and defaults.
type scope struct {
	parent   *scope
	children map[string]*scope
	defaults map[kind]Attributes // its own, for "node" and "edge"
	members  []string
	has      map[string]bool
}

func newScope(parent *scope) *scope {
	return &scope{parent: parent, children: map[string]*scope{}, defaults: map[kind]Attributes{}, has: map[string]bool{}}
}

// An edgeKey names an edge that later statements can refer to.
type edgeKey struct{ from, to, key string }

type parser struct {
	scanner
	Graph
	strict bool
	named  map[edgeKey]int // indices into Edges
	room   int64           // the bytes by which the graph may still grow
	depth  int             // of subgraphs
}

// grow adds to the size of the graph, and reports whether parsing may go on.
func (p *parser) grow(bytes int) bool {
	p.room -= int64(bytes)
	if p.room < 0 {
		p.fail("the graph is too large once its defaults, lists and subgraphs are written out")
	}
	return p.err == nil
}

// merge returns the earlier attributes, overridden by the later ones.
func (p *parser) merge(earlier, later Attributes) Attributes {
	if p.err != nil || !p.grow(earlier.size()+later.size()) || len(earlier) == 0 {
		return later
	}
	if len(later) == 0 {
		return earlier
	}
	all := maps.Clone(earlier)
	maps.Copy(all, later)
	return all
}

// defaults returns the attributes that a new node or edge gets in a scope.
func (p *parser) defaults(in *scope, k kind) Attributes {
	switch {
	case in.parent == nil:
		return in.defaults[k]
	case len(in.defaults[k]) == 0:
		return p.defaults(in.parent, k)
	}
	return p.merge(p.defaults(in.parent, k), in.defaults[k])
}

// Parse reads a text that holds one digraph.
func Parse(content string) (*Graph, error) {
	p := &parser{scanner: scanner{content: content}, Graph: Graph{Nodes: map[string]Attributes{}}, named: map[edgeKey]int{}}
	p.room = freeBytes + maxExpansion*int64(len(content))
	p.next()
	p.strict = p.accept("strict")
	if p.kind == "graph" {
		p.fail("expected a digraph, not a graph without directions")
	}
	p.expect("digraph")
	if p.atID() {
		p.ID = p.id().Text
	}
	p.body(newScope(nil))
	if p.kind != end {
		p.fail("expected exactly one digraph, and nothing after it")
	}
	return &p.Graph, p.err
}

// body: '{' (statement [';'])* '}'
func (p *parser) body(in *scope) {
	p.expect("{")
	for p.kind != "}" && p.kind != end {
		p.statement(in)
		p.accept(";")
	}
	p.expect("}")
}

// statement: ("graph" | "node" | "edge") attributes | id '=' id | endpoint ("->" endpoint)* [attributes]
func (p *parser) statement(in *scope) {
	if k := p.kind; k == "graph" || k == "node" || k == "edge" {
		p.next()
		if p.kind != "[" {
			p.unexpected("[")
		}
		in.defaults[k] = p.merge(in.defaults[k], p.attributes())
		return
	}
	if ahead := p.scanner; ahead.atID() {
		ahead.id()
		if ahead.accept("=") { // an attribute of the graph
			ahead.id()
			p.scanner = ahead
			return
		}
	}
	isList := p.atID()
	ends := []*[]string{p.endpoint(in)}
	for p.accept("->") {
		ends = append(ends, p.endpoint(in))
	}
	attributes := p.attributes()
	if len(ends) == 1 && isList {
		for _, name := range *ends[0] {
			p.Nodes[name] = p.merge(p.Nodes[name], attributes)
		}
	}
	for i := 1; i < len(ends); i++ {
		p.join(in, *ends[i-1], *ends[i], attributes)
	}
}

// attributes: ('[' (id '=' id [';' | ','])* ']')*
func (p *parser) attributes() Attributes {
	all := Attributes{}
	for p.accept("[") {
		for p.atID() {
			name := p.id().Text
			p.expect("=")
			all[name] = p.id()
			if p.kind == ";" || p.kind == "," {
				p.next()
			}
		}
		p.expect("]")
	}
	return all
}

// endpoint: node (',' node)* | ["subgraph" [id]] body
//
// It points to the nodes, since a subgraph may gain some before the statement ends.
func (p *parser) endpoint(in *scope) *[]string {
	if p.kind != "subgraph" && p.kind != "{" {
		names := []string{p.node(in)}
		for p.accept(",") {
			names = append(names, p.node(in))
		}
		return &names
	}
	sub := newScope(in)
	if p.accept("subgraph") && p.atID() {
		name := p.id().Text
		if in.children[name] == nil {
			in.children[name] = sub
		}
		sub = in.children[name]
	}
	p.depth++
	if p.depth > maxNesting {
		p.fail("subgraphs are nested too deeply")
	}
	p.body(sub)
	p.depth--
	return &sub.members
}

// node: id [':' id [':' id]], where the further two name a port
func (p *parser) node(in *scope) string {
	name := p.id().Text
	for i := 0; i < 2 && p.accept(":"); i++ {
		p.id()
	}
	if _, known := p.Nodes[name]; !known {
		p.Names = append(p.Names, name)
		p.Nodes[name] = p.defaults(in, "node")
		p.grow(p.Nodes[name].size())
	}
	for s := in; s.parent != nil && !s.has[name]; s = s.parent {
		p.grow(itemBytes + len(name))
		s.has[name] = true
		s.members = append(s.members, name)
	}
	return name
}

// join adds an edge from each tail to each head.
func (p *parser) join(in *scope, tails, heads []string, own Attributes) {
	if p.err != nil || len(heads) == 0 {
		return
	}
	all := p.merge(p.defaults(in, "edge"), own)
	size := itemBytes + all.size()
	for _, from := range tails {
		for _, to := range heads {
			if !p.grow(size + len(from) + len(to)) {
				return
			}
			p.addEdge(Edge{From: from, To: to, Attributes: all}, own)
		}
	}
}

// addEdge adds e, or gives the attributes of its statement to the earlier edge that it stands for.
func (p *parser) addEdge(e Edge, own Attributes) {
	key, keyed := own["key"]
	if p.strict {
		key, keyed = Value{}, true
	}
	name := edgeKey{e.From, e.To, key.Text}
	if i, known := p.named[name]; known && keyed {
		earlier := &p.Edges[i]
		before := earlier.Attributes["label"].Text
		earlier.Attributes = p.merge(earlier.Attributes, own)
		if before != "" && before != earlier.Attributes["label"].Text {
			earlier.Relabelled = true
		}
		return
	}
	if keyed {
		p.named[name] = len(p.Edges)
	}
	p.Edges = append(p.Edges, e)
}
