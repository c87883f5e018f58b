// Package shard spreads the question "do k states suffice?" over machines that
// need not talk to each other. Each solves one part and writes a record, and the
// records are combined afterwards. Each may also write its part of the proof,
// and the parts are joined into one certificate.
package shard

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
	"github.com/mcpdfa/mcpdfa/search"
	"github.com/mcpdfa/mcpdfa/verify"
)

const (
	recordFormat = "pdfa-shard"
	partFormat   = "pdfa-shard-part"
)

// A record with an assumption has a version that older readers refuse, since they would take its outcome for unconditional.
const (
	recordVersion       = 1
	idleVersion         = 2
	propositionsVersion = 3
)

// An Outcome is what a part of the search, or the whole, has come to.
type Outcome string

// Open means that the work was stopped, or for the whole that some of it is lacking.
const (
	Found Outcome = "found"
	None  Outcome = "none"
	Open  Outcome = "stopped"
)

// A Job is what the records of one search have in common.
type Job struct {
	Program   string `json:"program"`
	Sample    string `json:"sample_sha256"`
	MaxStates int    `json:"max_states"`
	Shards    int    `json:"shards"`
}

// A Record is the result of one shard.
type Record struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Job
	Shard   int     `json:"shard"`
	Split   string  `json:"split,omitempty"` // identifies how the search was divided
	Outcome Outcome `json:"outcome"`
	Nodes   int64   `json:"nodes"` // of the search, or the cubes that SAT has refuted
	Seconds float64 `json:"seconds"`

	// Idle names the symbols that were assumed to change no state. The hash of the sample covers them.
	Idle []string `json:"assumed_idle,omitempty"`

	// Propositions is nil, or names the only ones that were assumed to matter. The hash covers them too.
	Propositions []string `json:"assumed_propositions,omitempty"`

	// Flags are those with which the command read the sample. They are only for
	// people: the hash of the sample covers their effect.
	Flags []string `json:"flags,omitempty"`

	// Certificate, if set, is the file with the shard's part of the proof, from the record's folder.
	Certificate string `json:"certificate,omitempty"`

	// A record with a model carries the sample too, as JSON Lines, so that the
	// model can be verified again wherever the record is read.
	ModelFile  json.RawMessage `json:"model,omitempty"`
	SampleFile string          `json:"sample,omitempty"`
}

// Solve searches one part for a PDFA of at most k states. Program names the
// version that does so. If ctx ends or memory runs short, the outcome is Open.
func Solve(ctx context.Context, s *sample.Sample, k int, part search.Shard, program string, opts search.Options) (*Record, error) {
	return solve(ctx, s, k, part, program, bySearch(opts, nil))
}

func solve(ctx context.Context, s *sample.Sample, k int, part search.Shard, program string, decide engine) (*Record, error) {
	start := time.Now()
	tree, err := s.Tree()
	if err != nil {
		return nil, err
	}
	var content strings.Builder
	anonymous := *s // who answered is no part of the job
	anonymous.Raters = nil
	if err := format.Write(&content, &anonymous, format.JSONLines); err != nil {
		return nil, err
	}
	r := &Record{Format: recordFormat, Version: recordVersion, Shard: part.Index, Outcome: Open, Idle: s.IdleNames(), Propositions: s.AssumedPropositions()}
	r.Job = Job{program, r.digest(content.String()), k, part.Count}
	if r.Idle != nil {
		r.Version = idleVersion
	}
	if r.Propositions != nil {
		r.Version = propositionsVersion
	}
	m, err := decide(ctx, tree, r)
	r.Seconds = time.Since(start).Seconds()
	switch {
	case m != nil:
		r.Outcome, r.SampleFile = Found, content.String()
		return r, r.attach(s, s.Guarded(m))
	case err == nil:
		r.Outcome = None
	case ctx.Err() == nil && !errors.Is(err, search.ErrMemory):
		return nil, err
	}
	return r, nil
}

// digest returns the hash of a sample's content under the record's assumptions.
func (r *Record) digest(content string) string {
	if len(r.Idle) > 0 {
		content += "idle: " + text.JSONList(r.Idle)
	}
	if len(r.Propositions) > 0 {
		content += "propositions: " + text.JSONList(r.Propositions)
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte(content)))
}

func (r *Record) attach(s *sample.Sample, m *pdfa.PDFA) error {
	gaps, err := verify.Unsupported(s, m)
	if err != nil {
		return err
	}
	m.RankNames = s.RankNames(m)
	if s.Ratings != nil && !s.Ratings.Ordered { // an order can only be the one that keeps very many classes apart
		m.Better = nil
	}
	var file bytes.Buffer
	result := &pdfa.Result{Status: pdfa.Consistent, LowerBound: 1, Unsupported: gaps, Idle: r.Idle, Propositions: r.Propositions}
	if err := (&pdfa.File{Model: m, Result: result}).WriteJSON(&file); err != nil {
		return err
	}
	r.ModelFile = file.Bytes()
	_, err = r.Model()
	return err
}

// Model returns the model of a record that found one, after verifying it.
func (r *Record) Model() (*pdfa.File, error) {
	file, err := pdfa.Read(bytes.NewReader(r.ModelFile), nil)
	if err != nil {
		return nil, fmt.Errorf("the record's model: %w", err)
	}
	s, err := format.Read(strings.NewReader(r.SampleFile), format.Options{Format: format.JSONLines})
	if err == nil {
		s, err = s.WithIdle(r.Idle...)
	}
	if err != nil || r.digest(r.SampleFile) != r.Sample {
		return nil, errors.New("the record's sample is damaged")
	}
	if file.Model.States() > r.MaxStates {
		return nil, fmt.Errorf("the record's model has more than %d states", r.MaxStates)
	}
	return file, verify.Consistent(s, file.Model)
}

// Write writes the record as JSON.
func (r *Record) Write(w io.Writer) error {
	content, err := text.MarshalJSON(r, "  ")
	if err == nil {
		_, err = fmt.Fprintln(w, content)
	}
	return err
}

// Read reads a record, and verifies its model if it has one. Given a part of a
// certificate, it reads only the record that this starts with.
func Read(in io.Reader) (*Record, error) {
	lines, err := unzip(in)
	if err != nil {
		return nil, err
	}
	if isPart(lines) {
		head, _, err := readPartHead(lines)
		if err != nil {
			return nil, err
		}
		return &head.Record, nil
	}
	content, err := text.Decode(lines, "", func(error) {})
	if err != nil {
		return nil, err
	}
	r := &Record{}
	if err := json.Unmarshal([]byte(content), r); err != nil {
		return nil, text.JSONError(content, 0, err)
	}
	if err := r.validate(); err != nil {
		return nil, err
	}
	return r, nil
}

// IsPart reports whether the record was read from a part of a certificate.
func (r *Record) IsPart() bool { return r.Format == partFormat }

func (r *Record) validate() error {
	numbered := 1 <= r.Shard && r.Shard <= r.Shards && r.Shards <= search.MaxShards
	named := r.MaxStates >= 1 && r.Sample != "" && r.Program != ""
	switch {
	case r.Format != recordFormat && !r.IsPart() || r.Version < 1:
		return errors.New("not a shard record")
	case r.Version > propositionsVersion:
		return fmt.Errorf("the record has version %d, and this mcpdfa reads up to %d: upgrade it", r.Version, propositionsVersion)
	case !numbered || !named:
		return errors.New("the record does not say which shard of which search it is")
	case r.Version == idleVersion && len(r.Idle) == 0:
		return errors.New("the record does not name its idle symbols")
	case r.Version == propositionsVersion && len(r.Propositions) == 0:
		return errors.New("the record does not name its propositions")
	case r.Outcome == Found:
		_, err := r.Model()
		return err
	case r.Outcome == Open, r.Outcome == None && r.Split != "":
		return nil
	}
	return fmt.Errorf("the record's outcome %s is unknown or incomplete", text.Excerpt(string(r.Outcome)))
}
