package shard

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/search"
)

// A partHead is the first line of a shard's part of a certificate. Pieces of the
// proof follow, each after an empty line.
type partHead struct {
	Record
	Alphabet pdfa.Alphabet `json:"alphabet"`
	Lines    int64         `json:"lines"` // that follow
}

// Certify is Solve, and if the outcome is None it also writes to w the shard's
// part of the certificate, for Join. An error beside a record means that only the part failed.
func Certify(ctx context.Context, s *sample.Sample, k int, part search.Shard, program string, opts search.Options, w io.Writer) (*Record, error) {
	if err := proof.CheckAlphabet(s.Alphabet); err != nil {
		return nil, err
	}
	draft := proof.For(k, s)
	draft.Optional = true
	defer draft.Close()
	r, err := solve(ctx, s, k, part, program, bySearch(opts, draft.First()))
	if err != nil || r.Outcome != None {
		return r, err
	}
	if err := draft.Err(); err != nil {
		return r, err
	}
	head := partHead{*r, s.Alphabet, draft.Lines()}
	head.Format = partFormat
	if err := json.NewEncoder(w).Encode(head); err != nil {
		return r, err
	}
	return r, draft.WriteLines(context.WithoutCancel(ctx), w)
}

// Join writes to w the certificate that the parts in the given files, which may be
// gzipped, make up. There must be one for each shard of the job, in any order. It
// returns the number of steps. Only verify.Certificate can tell that they hold.
func Join(ctx context.Context, job Job, paths []string, w io.Writer) (steps int64, err error) {
	parts, err := gather(job, paths)
	if err != nil {
		return 0, err
	}
	draft := proof.New(job.MaxStates, parts[0].Alphabet)
	draft.Idle, draft.Propositions = parts[0].Idle, parts[0].Propositions
	defer draft.Close()
	rounds := []*proof.Segment{draft.First()} // the pieces of each round
	for _, p := range parts {
		err := withPart(p.path, func(head *partHead, lines *bufio.Scanner) (err error) {
			rounds, err = deal(ctx, lines, head.Lines, rounds)
			return err
		})
		if err != nil {
			return 0, err
		}
	}
	return draft.Lines(), draft.Write(ctx, w)
}

type partFile struct {
	*partHead
	path string
}

// gather returns the parts by shard, if they are all there and belong together.
func gather(job Job, paths []string) ([]partFile, error) {
	if job.Shards < 1 || job.Shards > search.MaxShards {
		return nil, fmt.Errorf("a search cannot have %d shards", job.Shards)
	}
	parts, split := make([]partFile, job.Shards), ""
	for _, path := range paths {
		err := withPart(path, func(head *partHead, _ *bufio.Scanner) error {
			split = cmp.Or(split, head.Split)
			if reason := head.differsFrom(job, split); reason != "" {
				return fmt.Errorf("the part is foreign: %s", reason)
			}
			parts[head.Shard-1] = partFile{head, path}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	var missing []string
	for i, p := range parts {
		if p.partHead == nil {
			missing = append(missing, fmt.Sprint(i+1))
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("parts of the certificate are missing; rerun these shards so that they write one: %s", strings.Join(missing, ","))
	}
	return parts, nil
}

// deal adds the pieces of a part to the rounds, one to each. The zeroth round stays empty.
func deal(ctx context.Context, scanner *bufio.Scanner, count int64, rounds []*proof.Segment) ([]*proof.Segment, error) {
	var round int
	var steps []byte
	for ; scanner.Scan() && ctx.Err() == nil; count-- {
		starts := len(scanner.Bytes()) == 0
		if starts || len(steps) >= proof.ChunkSize {
			if err := rounds[round].Add(steps); err != nil {
				return nil, err
			}
			steps = steps[:0]
		}
		if !starts {
			steps = append(append(steps, scanner.Bytes()...), '\n')
			continue
		}
		round++
		if round == len(rounds) {
			rounds = append(rounds, rounds[round-1].Next())
		}
	}
	err := cmp.Or(context.Cause(ctx), scanner.Err())
	if err == nil && count != 0 || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the part is cut short or damaged")
	}
	return rounds, cmp.Or(err, rounds[round].Add(steps))
}

// withPart opens a part, and puts its name before any error.
func withPart(path string, use func(*partHead, *bufio.Scanner) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	in, err := unzip(file)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	head, lines, err := readPartHead(in)
	if err == nil {
		err = use(head, lines)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func unzip(in io.Reader) (*bufio.Reader, error) {
	lines := bufio.NewReader(in)
	if magic, _ := lines.Peek(2); !slices.Equal(magic, []byte{0x1f, 0x8b}) {
		return lines, nil
	}
	unzipped, err := gzip.NewReader(lines)
	return bufio.NewReader(unzipped), err
}

func isPart(lines *bufio.Reader) bool {
	const start = `{"format":"` + partFormat + `"`
	got, _ := lines.Peek(len(start)) // the next read reports a failure
	return string(got) == start
}

// readPartHead returns the head of a part, and the lines that follow it.
func readPartHead(in *bufio.Reader) (*partHead, *bufio.Scanner, error) {
	if !isPart(in) {
		return nil, nil, errors.New("not a part of a certificate")
	}
	lines, head := bufio.NewScanner(in), &partHead{}
	lines.Buffer(nil, text.MaxBytes)
	// A last line that has lost its end is no line.
	lines.Split(func(data []byte, _ bool) (int, []byte, error) { return bufio.ScanLines(data, false) })
	if !lines.Scan() || json.Unmarshal(lines.Bytes(), head) != nil || head.Outcome != None {
		return nil, nil, errors.New("the first line of the part is damaged")
	}
	return head, lines, head.validate()
}
