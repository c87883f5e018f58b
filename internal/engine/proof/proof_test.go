package proof

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The pieces come by turns for three segments, and are too many for memory.
func TestSegmentsComeOutInOrder(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	d := New(3, nil)
	last := d.First().Next()
	segments := []*Segment{d.First(), d.First().Next(), last}
	want := make([]string, len(segments))
	const pieces, each = 40, 20_000
	for i := range pieces {
		piece := strings.Repeat(fmt.Sprintln(i), each)
		want[i%3] += piece
		if err := segments[i%3].Add([]byte(piece)); err != nil {
			t.Fatal(err)
		}
	}
	var got strings.Builder
	if err := d.WriteLines(t.Context(), &got); err != nil || got.String() != strings.Join(want, "") || d.Lines() != pieces*each || d.spool.file == nil {
		t.Errorf("%d lines in %d bytes, %d of them on disk: %v", d.Lines(), got.Len(), d.spool.size, err)
	}
	d.Close()
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v was left behind", left)
	}
}

func TestNoFolderForTheSteps(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	d := New(3, nil)
	defer d.Close()
	if err := d.First().Add(make([]byte, spoolMemory+1)); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestAnOptionalDraftFailsOnlyWhenItIsWritten(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	d := New(3, nil)
	d.Optional = true
	defer d.Close()
	if err := errors.Join(d.First().Add(make([]byte, spoolMemory+1)), d.First().Add([]byte("0 0\n"))); err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	if err := d.Write(t.Context(), &got); !errors.Is(err, os.ErrNotExist) || got.Len() > 0 {
		t.Errorf("it wrote %d bytes: %v", got.Len(), err)
	}
}
