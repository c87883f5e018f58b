package pdfa

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// attributes maps names to values, still quoted.
type attributes map[string]string

func (a attributes) get(name string) string { return unquote(a[name]) }

// has reports whether the attribute has one of the values, in any letter case.
func (a attributes) has(name string, values ...string) bool {
	return slices.Contains(values, strings.ToLower(a.get(name)))
}

func (a attributes) styled(style string) bool { return strings.Contains(a["style"], style) }

func (a attributes) with(list []*ast.Attr) attributes {
	all := attributes{}
	maps.Copy(all, a)
	for _, attribute := range list {
		all[unquote(attribute.Key)] = attribute.Val
	}
	return all
}

func unquote(id string) string {
	if len(id) < 2 || id[0] != '"' {
		return id
	}
	if id = id[1 : len(id)-1]; !strings.Contains(id, `\`) {
		return id
	}
	return unescaper.Replace(id)
}

var unescaper = strings.NewReplacer("\\\n", "", `\\`, `\`, `\"`, `"`)

type dotEdge struct {
	from, to string
	attributes
}

// A dotGraph is a DOT file without its layout: nodes in order of appearance, and edges.
type dotGraph struct {
	id    string
	names []string
	nodes map[string]attributes
	edges []dotEdge
}

const maxNesting = 100

func parseDOT(content string) (*dotGraph, error) {
	file, err := dot.ParseString(text.PlainSpaces(content))
	if err != nil {
		return nil, syntaxError(err)
	}
	if len(file.Graphs) != 1 || !file.Graphs[0].Directed {
		return nil, errors.New("expected exactly one digraph")
	}
	g := &dotGraph{id: unquote(file.Graphs[0].ID), nodes: map[string]attributes{}}
	return g, g.add(file.Graphs[0].Stmts, nil, nil, 0)
}

// syntaxError keeps the line from the parser's message, and drops its internals.
func syntaxError(err error) error {
	if at := regexp.MustCompile(`(?:line=|^)(\d+)[,:]`).FindStringSubmatch(err.Error()); at != nil {
		return fmt.Errorf("line %s: not valid DOT", at[1])
	}
	return fmt.Errorf("not valid DOT: %s", text.Excerpt(err.Error()))
}

func (g *dotGraph) add(statements []ast.Stmt, nodeDefaults, edgeDefaults attributes, depth int) (err error) {
	if depth > maxNesting {
		return errors.New("subgraphs are nested too deeply")
	}
	for i := 0; i < len(statements) && err == nil; i++ {
		switch s := statements[i].(type) {
		case *ast.Subgraph:
			err = g.add(s.Stmts, nodeDefaults, edgeDefaults, depth+1)
		case *ast.AttrStmt:
			switch s.Kind {
			case ast.NodeKind:
				nodeDefaults = nodeDefaults.with(s.Attrs)
			case ast.EdgeKind:
				edgeDefaults = edgeDefaults.with(s.Attrs)
			}
		case *ast.NodeStmt:
			name := g.node(s.Node, nodeDefaults)
			g.nodes[name] = g.nodes[name].with(s.Attrs)
		case *ast.EdgeStmt:
			err = g.addEdges(s, nodeDefaults, edgeDefaults.with(s.Attrs))
		}
	}
	return err
}

func (g *dotGraph) node(n *ast.Node, defaults attributes) string {
	name := unquote(n.ID)
	if g.nodes[name] == nil {
		g.names, g.nodes[name] = append(g.names, name), defaults.with(nil)
	}
	return name
}

func (g *dotGraph) addEdges(s *ast.EdgeStmt, nodeDefaults, edge attributes) error {
	for from, next := s.From, s.To; next != nil; from, next = next.Vertex, next.To {
		tail, tailOK := from.(*ast.Node)
		head, headOK := next.Vertex.(*ast.Node)
		if !tailOK || !headOK {
			return errors.New("an edge must join two nodes, not subgraphs")
		}
		g.edges = append(g.edges, dotEdge{g.node(tail, nodeDefaults), g.node(head, nodeDefaults), edge})
	}
	return nil
}

func (e dotEdge) errorf(cause string) error {
	return fmt.Errorf("edge %s -> %s: %s", text.Excerpt(e.from), text.Excerpt(e.to), cause)
}
