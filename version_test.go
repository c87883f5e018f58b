package mcpdfa

import (
	"os"
	"runtime/debug"
	"strings"
	"testing"
)

func TestVersionNamesAnUntaggedCommit(t *testing.T) {
	const commit, pseudo = "1a2b3c4d5e6f", "v0.3.1-0.20260102030405-1a2b3c4d5e6f"
	ours := func(version string) debug.Module { return debug.Module{Path: modulePath, Version: version} }
	clone := func(revision, modified string) []debug.BuildSetting {
		return []debug.BuildSetting{{Key: "vcs.revision", Value: revision + "7890"}, {Key: "vcs.modified", Value: modified}}
	}
	for name, c := range map[string]struct {
		info   debug.BuildInfo
		suffix string
	}{
		"a tagged clone":       {debug.BuildInfo{Main: ours("v" + release), Settings: clone(commit, "false")}, ""},
		"a changed tag":        {debug.BuildInfo{Main: ours("v" + release + "+dirty"), Settings: clone(commit, "true")}, "+" + commit + ".dirty"},
		"an untagged clone":    {debug.BuildInfo{Main: ours(pseudo), Settings: clone(commit, "false")}, "+" + commit},
		"installed by path":    {debug.BuildInfo{Main: ours(pseudo)}, "+" + commit},
		"without its history":  {debug.BuildInfo{Main: ours("(devel)")}, ""},
		"in another's program": {debug.BuildInfo{Deps: []*debug.Module{new(ours(pseudo))}, Settings: clone("ffffffffffff", "true")}, "+" + commit},
	} {
		if got := versionOf(&c.info); got != release+c.suffix {
			t.Errorf("%s: got %s, want %s", name, got, release+c.suffix)
		}
	}
}

func TestCitationHasTheRelease(t *testing.T) {
	citation, err := os.ReadFile("CITATION.cff")
	if err != nil || !strings.Contains(string(citation), "\nversion: "+release) {
		t.Errorf("CITATION.cff does not have version %s: %v", release, err)
	}
}
