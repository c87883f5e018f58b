// Package aalpy knows what becomes of a symbol in the DOT that AALpy loads.
// AALpy takes a label as it stands between the quotes, with no unescaping.
package aalpy

import (
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

const longestLabel = 2000 // Graphviz refuses much longer ones unless they are broken up

var (
	entity = lazy.Regexp(`&#?\w+;`)
	// AALpy strips braces and turns digits into a number, which matters if that prints differently.
	altered = lazy.Regexp(`^\{.*\}$|^0\d+$|__start0 ->`)
	digits  = lazy.Regexp(`^\pN+$`)
)

// Verbatim reports whether Graphviz shows the name rightly without any escape.
func Verbatim(name string) bool {
	return len(name) < longestLabel && !strings.ContainsAny(name, `"\`) && text.Printable(name) == name && !entity().MatchString(name)
}

// Keeps reports whether AALpy loads the name as it is, or a plain number as that number.
func Keeps(name string) bool {
	return Verbatim(name) && !altered().MatchString(name) && (!digits().MatchString(name) || strings.Trim(name, "0123456789") == "")
}
