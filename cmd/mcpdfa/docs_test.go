package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
)

// workspace returns a folder that looks like a clone, and skips the test if the examples' tools are missing.
func workspace(t *testing.T, examples string) string {
	t.Helper()
	fixture.Need(t, "sh")
	for mention, program := range map[string]string{"cadical": "cadical", ".svg": "dot", "parallel": "parallel"} {
		if strings.Contains(examples, mention) {
			fixture.Need(t, program)
		}
	}
	if strings.Contains(examples, "pdflatex") {
		needLaTeX(t)
	}
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(fixture.Path(t, ""))); err != nil {
		t.Fatal(err)
	}
	return dir
}

func shell(dir, command string) (string, int) {
	cmd := exec.Command("sh", "-c", command)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "HOME="+dir)
	output, err := cmd.CombinedOutput()
	return string(output), exitCode(err)
}

// slowPages have examples that take seconds.
var slowPages = []string{"cluster.md", "paper.md", "study.md"}

// The console blocks of the docs are run in order. Their output must be as
// shown, where … stands for anything.
func TestDocs(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(pages, "../../README.md") {
		content, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		var transcript string
		for _, block := range regexp.MustCompile("(?s)```console(\n.*?)\n```").FindAllStringSubmatch(string(content), -1) {
			transcript += block[1]
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			if t.Parallel(); testing.Short() {
				t.Skip("too slow under the race detector")
			}
			if slices.Contains(slowPages, filepath.Base(page)) {
				effort.Slow(t)
			}
			dir := workspace(t, transcript)
			for _, example := range strings.Split(transcript, "\n$ ")[1:] {
				command, want, _ := strings.Cut(example, "\n")
				got, _ := shell(dir, command)
				if !regexp.MustCompile(`(?s)^` + strings.ReplaceAll(regexp.QuoteMeta(want), "…", ".*") + `\n?$`).MatchString(got) {
					t.Errorf("$ %s\n%s\nbut the page shows\n%s", command, got, want)
				}
			}
		})
	}
}

func TestEveryCommandHasExamplesThatRun(t *testing.T) {
	for _, cmd := range (&app{}).root().Commands() {
		t.Run(cmd.Name(), func(t *testing.T) {
			if !strings.Contains(cmd.Example, "mcpdfa "+cmd.Name()) {
				t.Fatal("no example")
			}
			effort.Slow(t)
			dir := workspace(t, cmd.Example)
			for line := range strings.Lines(cmd.Example) {
				if output, code := shell(dir, line); code > 1 && !strings.Contains(output, "s SATISFIABLE") {
					t.Errorf("%s: exit code %d\n%s", line, code, output)
				}
			}
		})
	}
}

func TestReferenceListsEveryCommandAndFlag(t *testing.T) {
	reference, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, cmd := range (&app{}).root().Commands() {
		names := []string{"`" + cmd.Name()}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
		for _, name := range names {
			if !strings.Contains(string(reference), name) {
				t.Errorf("%s: %s is not in the reference", cmd.Name(), name)
			}
		}
	}
}
