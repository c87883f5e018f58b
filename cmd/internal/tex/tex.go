// Package tex writes any string as LaTeX text. What it writes compiles with
// pdflatex in the default font encoding and in T1, and needs no package.
//
// A sign that means something to TeX is escaped. Greek letters, accented Latin
// letters and common mathematical signs become the commands for them. The
// standard fonts have nothing else, so any other character is shown as its
// code point, as in [U+4E2D], and different names stay different.
package tex

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// textSigns are the characters that have a command in running text.
var textSigns = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	// LaTeX takes \$ from a font that small installations have only as a bitmap, which publishers refuse.
	'$': `$\mathdollar$`,
	// The default encoding has a straight double quote only in the typewriter font.
	'"': `\texttt{\char34}`,
	// At the start of a row these would be read as options of the \\ before them.
	'[': `{[}`, ']': `{]}`, '*': `{*}`,
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`,
	'ı': `\i{}`, '…': `\dots{}`, '–': `\textendash{}`, '—': `\textemdash{}`,
}

// mathSigns are the characters that have a command in mathematics.
var mathSigns = map[rune]string{
	'α': "alpha", 'β': "beta", 'γ': "gamma", 'δ': "delta", 'ε': "varepsilon", 'ζ': "zeta", 'η': "eta", 'θ': "theta",
	'ι': "iota", 'κ': "kappa", 'λ': "lambda", 'μ': "mu", 'ν': "nu", 'ξ': "xi", 'π': "pi", 'ρ': "rho", 'σ': "sigma",
	'ς': "varsigma", 'τ': "tau", 'υ': "upsilon", 'φ': "varphi", 'χ': "chi", 'ψ': "psi", 'ω': "omega",
	'Γ': "Gamma", 'Δ': "Delta", 'Θ': "Theta", 'Λ': "Lambda", 'Ξ': "Xi", 'Π': "Pi", 'Σ': "Sigma", 'Φ': "Phi", 'Ψ': "Psi", 'Ω': "Omega",
	'¬': "neg", '∧': "wedge", '∨': "vee", '⊤': "top", '⊥': "bot", '∅': "emptyset", '∞': "infty",
	'±': "pm", '×': "times", '·': "cdot", '≤': "leq", '≥': "geq", '≠': "neq", '≻': "succ", '≺': "prec", '∼': "sim",
	'→': "rightarrow", '←': "leftarrow", '↑': "uparrow", '↓': "downarrow",
}

// accents are the combining marks that the default encoding can put on a letter.
var accents = map[rune]string{
	'\u0300': "`", '\u0301': `'`, '\u0302': `^`, '\u0303': `~`, '\u0304': `=`, '\u0306': `u`, '\u0307': `.`,
	'\u0308': `"`, '\u030a': `r`, '\u030b': `H`, '\u030c': `v`, '\u0327': `c`,
}

// ligatures are the pairs that TeX would join into one sign, or into one space.
var ligatures = map[[2]rune]bool{
	{'-', '-'}: true, {'`', '`'}: true, {'\'', '\''}: true, {'!', '`'}: true, {'?', '`'}: true, {',', ','}: true, {' ', ' '}: true,
}

// Text returns LaTeX that shows s.
func Text(s string) string {
	var out strings.Builder
	var previous rune
	for _, r := range CodePoints(text.Printable(s)) {
		if ligatures[[2]rune{previous, r}] {
			out.WriteString("{}")
		}
		source, _ := character(r)
		out.WriteString(source)
		previous = r
	}
	return out.String()
}

// CodePoints replaces each character that LaTeX cannot show by its code point.
// It leaves ASCII alone.
func CodePoints(s string) string {
	var out strings.Builder
	for _, r := range s {
		if _, ok := character(r); ok {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "[%U]", r)
		}
	}
	return out.String()
}

// character returns the LaTeX for r, if there is any.
func character(r rune) (source string, ok bool) {
	if command, ok := textSigns[r]; ok {
		return command, true
	}
	if r <= '~' {
		return string(r), true
	}
	if name, ok := mathSigns[r]; ok {
		return `$\` + name + `$`, true
	}
	parts := []rune(norm.NFD.String(string(r)))
	if len(parts) == 2 && parts[0] <= '~' && accents[parts[1]] != "" {
		return fmt.Sprintf(`\%s{%c}`, accents[parts[1]], parts[0]), true
	}
	return "", false
}
