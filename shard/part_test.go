package shard

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/search"
	"github.com/mcpdfa/mcpdfa/verify"
)

// parts runs all shards of a search that has no model, and returns the files of their parts.
func parts(t *testing.T, s *sample.Sample, k, count int) (job Job, paths []string) {
	t.Helper()
	dir := t.TempDir()
	for index := 1; index <= count; index++ {
		var part bytes.Buffer
		r, err := Certify(t.Context(), s, k, search.Shard{Index: index, Count: count}, "v", search.Options{Jobs: index}, &part)
		if err != nil || r.Outcome != None {
			t.Fatalf("got %+v, %v", r, err)
		}
		job, paths = r.Job, append(paths, filepath.Join(dir, fmt.Sprint(index)))
		if err := os.WriteFile(paths[index-1], part.Bytes(), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return job, paths
}

func TestPartsJoinIntoACertificate(t *testing.T) {
	join := func(name string, s *sample.Sample, k, count int) {
		job, paths := parts(t, s, k, count)
		slices.Reverse(paths)
		var certificate bytes.Buffer
		steps, err := Join(t.Context(), job, paths, &certificate)
		proved, flaw := verify.Certificate(t.Context(), s, &certificate, verify.CertificateOptions{})
		if err != nil || flaw != nil || proved != (verify.Refutation{MaxStates: k, Steps: steps}) {
			t.Fatalf("%s in %d shards: %v, and the check gives %+v, %v", name, count, err, proved, flaw)
		}
	}
	for _, count := range []int{1, 2, 5} {
		join("sparse-1", fixture.Sample(t, "frontier/sparse-1.txt"), 10, count)
		join("few-5", fixture.Sample(t, "samples/few-5.pref"), 6, count)
		join("wide-1", fixture.Sample(t, "samples/wide-1.pref"), 13, count)
	}
	for seed := range 60 {
		s := brute.Tiny(seed)
		if _, err := s.Tree(); err == nil && brute.Minimum(s) > 1 {
			join(fmt.Sprint("seed ", seed), s, brute.Minimum(s)-1, 1+seed%3)
		}
	}
}

func TestJoinRefusesWhatIsNotAWholeProof(t *testing.T) {
	s := fixture.Sample(t, "samples/few-5.pref")
	job, paths := parts(t, s, 6, 2)
	_, others := parts(t, s, 5, 2)
	whole, err := os.ReadFile(paths[0])
	if err != nil {
		t.Fatal(err)
	}
	cut := func(length int) string {
		path := filepath.Join(t.TempDir(), "cut")
		if err := os.WriteFile(path, whole[:length], 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for first, want := range map[string]string{
		paths[1]: "rerun these shards so that they write one: 1", others[0]: "another k",
		cut(len(whole) - 1): "cut short", cut(100): "first line", cut(0): "not a part",
	} {
		if _, err := Join(t.Context(), job, []string{first, paths[1]}, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOnlyARefutationHasAPart(t *testing.T) {
	var part bytes.Buffer
	r, err := Certify(t.Context(), fixture.Sample(t, "running-example.pref"), 4, search.Shard{Index: 1, Count: 1}, "v", search.Options{}, &part)
	if err != nil || r.Outcome != Found || part.Len() > 0 {
		t.Errorf("got %+v, %v, %q", r, err, &part)
	}
}
