package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
)

// needLaTeX skips a test that compiles a document, unless it can and may take seconds.
func needLaTeX(t *testing.T) {
	t.Helper()
	effort.Slow(t)
	for _, program := range []string{"pdflatex", "kpsewhich", "dot"} {
		fixture.Need(t, program)
	}
	if err := exec.Command("kpsewhich", "pgfplots.sty", "booktabs.sty", "longtable.sty").Run(); err != nil {
		t.Skip("LaTeX lacks pgfplots, booktabs or longtable")
	}
}

// awkwardNames would break a document, or run as commands, if they were copied into it.
var awkwardNames = []string{
	`\input{secret}`, `\end{document}`, "50%", "a_b^c", "$x", "#1&2", "}{", "[1pt]x", "*", "~<|>", `"q"`, "a--b", "^^M", `\N`, "x,y=z", "éßλ", "中",
}

// To look at the pages, run this test with -artifacts.
func TestLaTeXCompilesWhateverTheNamesHold(t *testing.T) {
	needLaTeX(t)
	fixture.Need(t, "pdftotext")
	t.Parallel()
	dir := t.ArtifactDir()
	write := func(name, content string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	run := func(program string, args ...string) string {
		cmd := exec.Command(program, args...)
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		if err != nil && (program != "mcpdfa" || exitCode(err) != 1) {
			t.Fatalf("%s %q: %v\n%s", program, args, err, output)
		}
		return string(output)
	}

	// Each symbol gets one of three scores, and names a family of three files.
	var scores strings.Builder
	var files []string
	for i, name := range awkwardNames {
		word, _ := json.Marshal([]string{name})
		fmt.Fprintf(&scores, `{"word": %s, "score": %d}`+"\n", word, i%3)
		for n := 1; n <= 3; n++ {
			files = append(files, fmt.Sprintf("%s-%d.txt", name, n))
			write(files[len(files)-1], "+ a\n- b\n- "+strings.Repeat("a ", n+1)+"\n")
		}
	}
	write("scores.jsonl", scores.String()+`{"word": [], "score": 3}`+"\n")
	write("sets.jsonl", `{"word": [[]], "score": 0}
		{"word": [["a_b", "50%"]], "score": 0}
		{"word": [["50%"]], "score": 0}
		{"word": [["$x"]], "score": 1}
		{"word": [["a_b"]], "score": 1}
		{"word": [], "score": 0}`)
	write("secret.tex", `\errmessage{a name was run as a command}`)
	garden := fixture.Path(t, "garden.pref")
	commands := [][]string{
		{"solve", "-o", "model.json", "--attempts", "attempts.tex", "scores.jsonl"},
		{"show", "-o", "model.tex", "model.json"},
		{"show", "--format", "latex", "-o", "transitions.tex", "model.json"},
		{"solve", "--format", "latex", "-o", "garden.tex", garden},
		{"solve", "--sets", "-o", "guards.tex", "sets.jsonl"},
		{"solve", "--sets", "--format", "latex", "-o", "guard-table.tex", "sets.jsonl"},
		{"rank", "-o", "rank.tex", fixture.Path(t, "models/garden.json"), "td", "ε"},
		append([]string{"compare", "-o", "samples.tex", "--plot", "samples-plot.tex"}, files...),
		append([]string{"compare", "--summary", "-o", "families.tex", "--plot", "families-plot.tex"}, files...),
		append([]string{"reduce", "--check", "-o", "theorem.tex"}, files[:12]...),
		{"fit", "-o", "garden.tikz", "--plot", "fit-plot.tex", garden},
		{"solve", "-o", "dfa.tex", files[2]},
		{"experiment", "--runs", "1", "--words", "20", "-o", "experiment.tex"},
	}
	document := `\documentclass{article} \usepackage[paperwidth=30cm, paperheight=30cm, margin=1cm]{geometry}
		\usepackage{booktabs,longtable,pgfplots} \pgfplotsset{compat=1.16} \begin{document}`
	for _, args := range commands {
		run("mcpdfa", args...)
		for _, arg := range args {
			if strings.HasSuffix(arg, ".tex") || strings.HasSuffix(arg, ".tikz") {
				document += fmt.Sprintf("\n\\input{%s}\\par\\bigskip", arg)
			}
		}
	}
	write("main.tex", document+"\n\\end{document}\n")
	run("pdflatex", "-halt-on-error", "-no-shell-escape", "main")
	if log, err := os.ReadFile(filepath.Join(dir, "main.log")); err != nil || strings.Contains(string(log), "Missing character") {
		t.Errorf("a character was lost: %v\n%s", err, log)
	}
	pages := run("pdftotext", "-layout", "main.pdf", "-")
	if guards := regexp.MustCompile(`a.b & !\S*50%|!\S*50%\S* & a.b`).FindAllString(pages, -1); len(guards) != 2 {
		t.Errorf("the guard should be in the picture and in the table, but there are %q", guards)
	}
	for _, shown := range []string{`\input{secret}`, `\end{document}`, "50%", "$x", "#1&2", "}{", "[1pt]x", "<|>", `"q"`, "a--b", `\N`, "[U+4E2D]"} {
		if !strings.Contains(pages, shown+"-1.txt") || !strings.Contains(strings.ReplaceAll(pages, shown+"-", ""), shown) {
			t.Errorf("%s is not shown as it is", shown)
		}
	}
}
