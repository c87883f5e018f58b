package mcpdfa_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

// hidden says what a node hides from its reader, if anything. No linter has these rules.
func hidden(n ast.Node) string {
	switch n := n.(type) {
	case *ast.IfStmt:
		if n.Init != nil && !preparesCondition(n.Init, n.Cond) {
			return "an if begins with a statement that its condition is not about"
		}
	case *ast.IndexExpr:
		if strings.HasPrefix(types.ExprString(n.X), "map[bool]") {
			return "a map stands in for an if"
		}
	}
	return ""
}

func preparesCondition(first ast.Stmt, condition ast.Expr) bool {
	assignment, ok := first.(*ast.AssignStmt)
	if !ok || assignment.Tok == token.DEFINE {
		return ok
	}
	for n := range ast.Preorder(condition) {
		part, ok := n.(ast.Expr)
		if ok && slices.ContainsFunc(assignment.Lhs, func(e ast.Expr) bool { return types.ExprString(e) == types.ExprString(part) }) {
			return true
		}
	}
	return false
}

// findHidden returns the places in a file, or in source if that is given, that hide something.
func findHidden(t *testing.T, path string, source []byte) (places []string) {
	t.Helper()
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	for n := range ast.Preorder(file) {
		if what := hidden(n); what != "" {
			places = append(places, positions.Position(n.Pos()).String()+": "+what)
		}
	}
	return places
}

func TestNoIfBeginsWithAnUnrelatedStatement(t *testing.T) {
	const example = "package p; func f() { if n++; ok {}; if a = 0; b {}; if a = g(); a {}; _ = map[bool]int{}[ok] }"
	if places := findHidden(t, "example.go", []byte(example)); len(places) != 3 {
		t.Fatalf("in the example it finds %q", places)
	}
	err := fs.WalkDir(os.DirFS("."), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		for _, place := range findHidden(t, path, source) {
			t.Error(place)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
