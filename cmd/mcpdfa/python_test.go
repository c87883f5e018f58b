package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
)

func TestPythonExampleRelatesWordsAsWeDo(t *testing.T) {
	fixture.Need(t, "python3")
	page, err := os.ReadFile("../../docs/models.md")
	example := regexp.MustCompile("(?s)```python\n(.*?)```").FindSubmatch(page)
	if err != nil || example == nil {
		t.Fatalf("no example: %v", err)
	}
	script, want, words := string(example[1]), ">\n", []string{"", "d", "t", "do", "td"}
	for _, left := range words {
		for _, right := range words {
			relation, err := generate.Garden().Relate(strings.Split(left, ""), strings.Split(right, ""))
			if err != nil {
				t.Fatal(err)
			}
			script, want = script+`print(relate("`+left+`", "`+right+`"))`+"\n", want+relation.String()+"\n"
		}
	}
	python := exec.Command("python3", "-c", script)
	python.Dir = "../.."
	if got, err := python.CombinedOutput(); err != nil || string(got) != want {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}
