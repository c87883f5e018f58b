package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
)

func rows(n int, row func(i int) string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(row(i))
	}
	return all.String()
}

// Each file would take several times the cap, at which Go's runtime dies.
func TestReadingStopsUnderACapOnMemory(t *testing.T) {
	effort.Slow(t)
	if runtime.GOOS != "linux" {
		t.Skip("needs Linux's limit on the data segment")
	}
	const solve, stopped = "solve --max-memory 40MiB", "memory limit reached"
	for name, c := range map[string]struct {
		content, command string
		code             int
		want             string
	}{
		"long word": {strings.Repeat("a", 4<<20) + " > b", solve, 3, stopped},
		"many rows": {strings.Repeat("a>b\n", 8<<20), solve, 3, stopped},
		"chains":    {strings.Repeat(strings.Repeat("a>", 60_000)+"a\n", 200), solve, 3, stopped},
		"long list": {"word,label\n\"[" + strings.Repeat("1, ", 3<<20) + "1]\",1\n", solve, 3, stopped},
		"JSON":      {`{"negative": [], "positive": [` + strings.Repeat("[1, 2], ", 1<<20) + "[]]}", solve, 3, stopped},
		"scores":    {"word,score\n" + rows(1<<20, func(i int) string { return fmt.Sprintf("%d,%[1]d\n", i) }), "convert --max-memory 40MiB", 3, stopped},
		"wide tree": {rows(4000, func(i int) string { return fmt.Sprint(i, strings.Repeat("a", 1000), " > b\n") }), "learn --max-memory 40MiB", 3, stopped},
		"quadratic": {"word,label\n" + rows(7000, func(i int) string { return fmt.Sprintf("%d,%d\n", i, i%2) }), "reduce --max-memory 40MiB", 3, stopped},
		"reduction": {"word,label\n" + rows(20_000, func(i int) string { return fmt.Sprintf("%d,%d\n", i, i%2) }), "reduce", 2, "over the limit of 50000000"},
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "sample"), []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		// Threads' stacks count too, so their number is fixed.
		output, code := shell(dir, "ulimit -d 200000 && GOMAXPROCS=2 exec mcpdfa "+c.command+" sample")
		if code != c.code || !strings.Contains(output, c.want) {
			t.Errorf("%s: exit code %d\n%.500s", name, code, output)
		}
	}
}
