package process

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
)

func TestWords(t *testing.T) {
	for _, c := range []struct {
		command string
		escapes bool
		want    []string
	}{
		{` a  "b c"d '' e\ f`, true, []string{"a", "b cd", "", "e f"}},
		{`a "\t\"\\" '\"' \t \(`, true, []string{"a", `\t"\`, `\"`, "t", "("}},
		{`a(1)/b[2] --c=(d)`, true, []string{"a(1)/b[2]", "--c=(d)"}},
		{`"C:\Program Files (x86)\new\" \\host\temp`, false, []string{`C:\Program Files (x86)\new\`, `\\host\temp`}},
		{`sh -c 'a | b'`, true, []string{"sh", "-c", "a | b"}},
		{`a | b`, true, nil}, {`a 2>b`, true, nil}, {`a "b`, true, nil}, {`a\`, true, nil}, {` `, true, nil},
	} {
		if got := words(c.command, c.escapes); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.command, got, c.want)
		}
	}
}

func TestSplitKeepsThePathOfAProgram(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("its file names cannot hold these signs")
	}
	for name, needsQuotes := range map[string]bool{`new\tools`: false, "sat(2)": false, "[v1]": false, `R&D (x86)\n`: true, "it's": true} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, nil, 0o700); err != nil { //nolint:gosec // it must be a program
			t.Fatal(err)
		}
		commands := map[string][]string{path: {path}, `"` + path + `" -q`: {path, "-q"}}
		if !needsQuotes {
			commands[path+" -q"] = []string{path, "-q"}
		}
		for command, want := range commands {
			if got, err := Split(command); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s: got %q, %v", command, got, err)
			}
		}
	}
}
