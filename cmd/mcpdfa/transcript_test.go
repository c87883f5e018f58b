package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

// answered returns the transcript of a file with the given content and one more answer.
func answered(t *testing.T, content string) *transcript {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.pref")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := openTranscript(path, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(log.close)
	if err := log.answer(&mcpdfa.Suggestion{Left: pdfa.Word{0, 1}, Right: pdfa.Word{1}}, pdfa.Better); err != nil {
		t.Fatal(err)
	}
	return log
}

func TestUndoRestoresEveryByte(t *testing.T) {
	for _, content := range []string{"a > b", "# note\r\na > b\r\n", "go stop > stop\n"} {
		log := answered(t, content)
		if _, err := log.undo(); err != nil {
			t.Fatal(err)
		}
		if got, _ := os.ReadFile(log.path); string(got) != content || log.sample().Len() != 1 {
			t.Errorf("%q became %q, with %d comparisons", content, got, log.sample().Len())
		}
	}
}

func TestUndoLeavesAnEditedFileAlone(t *testing.T) {
	const edited = "b > a\nab > b\n"
	log := answered(t, "a > b\n")
	if err := os.WriteFile(log.path, []byte(edited), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := log.undo(); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("got %v", err)
	}
	if got, _ := os.ReadFile(log.path); string(got) != edited {
		t.Errorf("the file became %q", got)
	}
}
