// Package proof collects the steps of a certificate. Several workers produce
// them at once, each in a segment of its own, and they are written in the end
// in the order of the segments. docs/certificates.md has the format.
package proof

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"sync"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// CheckAlphabet returns an error if a certificate cannot name the symbols.
func CheckAlphabet(alphabet pdfa.Alphabet) error {
	if i := slices.IndexFunc(alphabet, func(name string) bool { return !utf8.ValidString(name) }); i >= 0 {
		return fmt.Errorf("a certificate cannot name the symbol %q, which is not UTF-8", alphabet[i])
	}
	return nil
}

// AppendStep appends the line of a step.
func AppendStep(lines []byte, from pdfa.State, on pdfa.Symbol, targets []pdfa.State) []byte {
	lines = strconv.AppendInt(lines, int64(from), 10)
	lines = strconv.AppendInt(append(lines, ' '), int64(on), 10)
	for _, q := range targets {
		lines = strconv.AppendInt(append(lines, ' '), int64(q), 10)
	}
	return append(lines, '\n')
}

// A Draft is a proof that MaxStates states are too few, or a part of one. It is
// safe for concurrent use until it is written, and must be closed.
type Draft struct {
	MaxStates int
	Alphabet  pdfa.Alphabet
	Idle      []string // the symbols that it assumes to change no state

	Propositions []string // nil, or the only ones that it assumes to matter

	// Optional lets the search go on if its steps cannot be kept, since its answer
	// is worth having without them. The error then comes from Err and Write, not from Add.
	Optional bool

	mu    sync.Mutex
	first Segment
	spool spool
	lines int64
	err   error // why steps were lost
}

// A Segment is a stretch of consecutive lines of a draft.
type Segment struct {
	draft  *Draft
	pieces []io.SectionReader
	next   *Segment
}

// New returns a draft with no steps, which is all that 0 states need.
func New(maxStates int, alphabet pdfa.Alphabet) *Draft {
	d := &Draft{MaxStates: maxStates, Alphabet: alphabet}
	d.first.draft = d
	return d
}

// For is New with the alphabet of a sample, and with what that sample assumes.
func For(maxStates int, s *sample.Sample) *Draft {
	d := New(maxStates, s.Alphabet)
	d.Idle, d.Propositions = s.IdleNames(), s.AssumedPropositions()
	return d
}

// OfContradiction returns the proof for a sample that contradicts itself: every case of any step is contradictory.
func OfContradiction(maxStates int, s *sample.Sample) (*Draft, error) {
	d := For(maxStates, s)
	if len(d.Alphabet) == 0 {
		d.Alphabet = pdfa.Alphabet{"a"}
	}
	return d, d.First().Add(AppendStep(nil, 0, 0, nil))
}

// First returns the segment that the draft starts with.
func (d *Draft) First() *Segment { return &d.first }

// Next inserts an empty segment straight after s, and returns it. A nil segment,
// which stands for recording nothing, is followed by nil.
func (s *Segment) Next() *Segment {
	if s == nil {
		return nil
	}
	s.draft.mu.Lock()
	defer s.draft.mu.Unlock()
	s.next = &Segment{draft: s.draft, next: s.next}
	return s.next
}

// ChunkSize is how many bytes of lines are worth collecting for one Add.
const ChunkSize = 64 << 10

// Add appends lines to the segment, unless that is nil.
func (s *Segment) Add(lines []byte) error {
	if s == nil || len(lines) == 0 {
		return nil
	}
	d, count := s.draft, bytes.Count(lines, []byte("\n"))
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.err == nil {
		d.err = s.keep(lines)
		d.lines += int64(count)
	}
	if d.Optional {
		return nil
	}
	return d.err
}

func (s *Segment) keep(lines []byte) error {
	piece, err := s.draft.spool.add(lines)
	if err != nil {
		s.draft.Close() // the disk may be full, and the model has yet to be written
		return fmt.Errorf("cannot keep the proof in a temporary file (TMPDIR names the folder): %w", err)
	}
	s.pieces = append(s.pieces, *piece)
	return nil
}

// Err says why some steps were lost, if they were. Such a draft cannot be written.
func (d *Draft) Err() error { return d.err }

// Lines returns the number of lines, which in a whole proof is that of its steps.
func (d *Draft) Lines() int64 { return d.lines }

// Write writes the certificate.
func (d *Draft) Write(ctx context.Context, w io.Writer) error {
	const header = `{"format": "pdfa-refutation", "version": 1, "max_states": %d, "alphabet": %s%s}` + "\n"
	if d.err != nil {
		return d.err
	}
	var assumption string
	if len(d.Idle) > 0 {
		assumption = `, "assumed_idle": ` + text.JSONList(d.Idle)
	}
	if len(d.Propositions) > 0 {
		assumption += `, "assumed_propositions": ` + text.JSONList(d.Propositions)
	}
	if _, err := fmt.Fprintf(w, header, d.MaxStates, text.JSONList(d.Alphabet), assumption); err != nil {
		return err
	}
	return d.WriteLines(ctx, w)
}

// WriteLines writes the lines without a header.
func (d *Draft) WriteLines(ctx context.Context, w io.Writer) error {
	if d.err != nil {
		return d.err
	}
	buffer := make([]byte, ChunkSize)
	for s := &d.first; s != nil; s = s.next {
		for _, piece := range s.pieces {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if _, err := io.CopyBuffer(w, &piece, buffer); err != nil {
				return err
			}
		}
	}
	return nil
}

// Close frees the draft's room on disk.
func (d *Draft) Close() {
	if d.spool.file != nil {
		d.spool.file.Close()
	}
	if d.spool.named {
		os.Remove(d.spool.file.Name())
		d.spool.named = false
	}
}

// A spool keeps pieces of text: the first in memory, and the rest in a temporary file.
type spool struct {
	file  *os.File
	named bool // the file is still in its folder
	size  int64
}

// spoolMemory spares most proofs a file.
const spoolMemory = 1 << 20

// add returns a reader for a copy of the piece.
func (s *spool) add(piece []byte) (_ *io.SectionReader, err error) {
	length := int64(len(piece))
	s.size += length
	if s.size <= spoolMemory {
		return io.NewSectionReader(bytes.NewReader(slices.Clone(piece)), 0, length), nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "mcpdfa-proof-"); err != nil {
			return nil, err
		}
		// Where an open file can be removed, not even a killed process leaves it behind.
		s.named = os.Remove(s.file.Name()) != nil
	}
	_, err = s.file.WriteAt(piece, s.size-length)
	return io.NewSectionReader(s.file, s.size-length, length), err
}
