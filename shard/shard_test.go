package shard

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/search"
)

// records runs all shards, and passes each record through its file.
func records(ctx context.Context, t testing.TB, name string, k, count int, program string) (all []*Record) {
	t.Helper()
	for index := 1; index <= count; index++ {
		r, err := Solve(ctx, fixture.Sample(t, name), k, search.Shard{Index: index, Count: count}, program, search.Options{})
		var file bytes.Buffer
		if err == nil {
			err = r.Write(&file)
		}
		if err == nil {
			r, err = Read(&file)
		}
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, r)
	}
	return all
}

func TestCombine(t *testing.T) {
	const name = "samples/few-5.pref" // its minimum is 7
	ctx := t.Context()
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	no, yes, stopped := records(ctx, t, name, 6, 4, "v"), records(ctx, t, name, 7, 4, "v"), records(cancelled, t, name, 6, 4, "v")
	resplit := *no[3]
	resplit.Split = "0"
	butLast := func(r *Record) []*Record { return append(slices.Clone(no[:3]), r) }
	for name, c := range map[string]struct {
		records []*Record
		want    Outcome
		rerun   []int
		foreign int
	}{
		"all say no":     {no, None, nil, 0},
		"some say yes":   {yes, Found, nil, 0},
		"one yes":        {[]*Record{yes[slices.IndexFunc(yes, func(r *Record) bool { return r.Outcome == Found })]}, Found, nil, 0},
		"missing":        {no[1:3], Open, []int{1, 4}, 0},
		"repeated":       {butLast(no[0]), Open, []int{4}, 0},
		"stopped":        {butLast(stopped[3]), Open, []int{4}, 0},
		"rerun":          {append(butLast(stopped[3]), no[3]), None, nil, 0},
		"another k":      {butLast(yes[3]), Open, []int{4}, 1},
		"another count":  {butLast(records(ctx, t, name, 6, 5, "v")[3]), Open, []int{4}, 1},
		"another sample": {butLast(records(ctx, t, "samples/few-4.pref", 6, 4, "v")[3]), Open, []int{4}, 1},
		"another build":  {butLast(records(ctx, t, name, 6, 4, "w")[3]), Open, []int{4}, 1},
		"another split":  {butLast(&resplit), Open, []int{4}, 1},
		"one too many":   {append(slices.Clone(no), yes[0]), Open, nil, 1},
	} {
		v, err := Combine(c.records)
		if err != nil || v.Outcome != c.want || !slices.Equal(v.Rerun, c.rerun) || len(v.Foreign) != c.foreign {
			t.Errorf("%s: got %+v, %v", name, v, err)
		}
	}
}

// The sample has a model, so a search that is stopped before it finds one must not say that there is none.
func TestAStoppedShardHasNotRefuted(t *testing.T) {
	s, seen := fixture.Sample(t, "samples/sparse-1.txt"), map[string]int{}
	solve := func(ctx context.Context, cause string, opts search.Options) {
		r, err := Solve(ctx, s, 10, search.Shard{Index: 1, Count: 1}, "v", opts)
		if err != nil || r.Outcome == None {
			t.Fatalf("%s, %+v: got %+v, %v", cause, opts, r, err)
		}
		seen[cause+" "+string(r.Outcome)]++
	}
	for limit := pace.Work(1); seen["work found"] == 0; limit += limit/2 + pace.Slice {
		for jobs := 1; jobs <= 2; jobs++ {
			ctx, cancel := context.WithCancel(t.Context())
			var done atomic.Int64
			solve(pace.Metered(ctx, func(work pace.Work) {
				if done.Add(int64(work)) >= int64(limit) {
					cancel()
				}
			}), "work", search.Options{Jobs: jobs})
			cancel()
		}
	}
	for limit := int64(1); seen["memory found"] == 0; limit += limit/4 + 1 {
		solve(t.Context(), "memory", search.Options{MaxMemory: limit})
	}
	if seen["work stopped"] < 10 || seen["memory stopped"] < 10 {
		t.Errorf("too few stops: %v", seen)
	}
}

func foundRecord(t testing.TB) string {
	var file strings.Builder
	if err := records(t.Context(), t, "running-example.pref", 4, 1, "v")[0].Write(&file); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestDamagedRecords(t *testing.T) {
	for _, c := range [][3]string{
		{`"max_states": 4`, `"max_states": 3`, "more than 3 states"},
		{`"initial": 0`, `"initial": 1`, "breaks"},
		{`\"|\"`, `\"~\"`, "sample is damaged"},
		{`"shard": 1`, `"shard": 2`, "which shard"},
		{`"version": 1`, `"version": 4`, "upgrade"},
		{`"found"`, `"maybe"`, "unknown"},
	} {
		if _, err := Read(strings.NewReader(strings.Replace(foundRecord(t), c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s for %s: got %v", c[1], c[0], err)
		}
	}
}

func FuzzRecord(f *testing.F) {
	var part strings.Builder
	if _, err := Certify(f.Context(), fixture.Sample(f, "running-example.pref"), 3, search.Shard{Index: 1, Count: 2}, "v", search.Options{}, &part); err != nil {
		f.Fatal(err)
	}
	f.Add(part.String())
	f.Add(foundRecord(f))
	f.Fuzz(func(t *testing.T, content string) {
		if r, err := Read(strings.NewReader(content)); err == nil {
			if v, err := Combine([]*Record{r}); err != nil || v.Outcome == None && r.Shards > 1 {
				t.Errorf("got %+v, %v", v, err)
			}
		}
	})
}
