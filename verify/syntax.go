package verify

import (
	"bufio"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// The limits of the format, as docs/certificates.md gives them.
const (
	maxStates = 1_000_000
	maxNumber = 999_999_999
	maxLine   = 16 << 20
)

// A certificateFile turns the lines of a certificate into numbers.
type certificateFile struct {
	maxStates    int32
	idle         []string // the symbols that it assumes to change no state
	propositions []string // nil, or the only ones that it assumes to matter
	names        []string // the sample's symbols, then those that only the certificate has
	symbols      []int32  // by index in the certificate's alphabet: the index in names

	lines   *bufio.Scanner
	line    int64 // the last one read
	numbers []int32
}

// openProof reads the header of a certificate for a sample with the given alphabet.
func openProof(r io.Reader, alphabet pdfa.Alphabet) (*proof, error) {
	in := bufio.NewReaderSize(r, 1<<16)
	if magic, _ := in.Peek(2); string(magic) == "\x1f\x8b" { // the next read reports a failure
		unzipped, err := gzip.NewReader(in)
		if err != nil {
			return nil, fmt.Errorf("damaged gzip file: %w", err)
		}
		in = bufio.NewReader(unzipped)
	}
	f := &certificateFile{lines: bufio.NewScanner(in), names: slices.Clone(alphabet)}
	f.lines.Buffer(make([]byte, 1<<16), maxLine)
	header, _, err := f.scan()
	if err != nil {
		return nil, err
	}
	if err := f.parseHeader(header, alphabet.Index()); err != nil {
		return nil, fmt.Errorf("line 1: %w", err)
	}
	return &proof{certificateFile: f, filled: map[slot]bool{}}, nil
}

func (f *certificateFile) parseHeader(header []byte, known map[string]pdfa.Symbol) error {
	var fields map[string]json.RawMessage // a struct would match keys in any letter case
	isJSON := utf8.Valid(header) && json.Unmarshal(header, &fields) == nil
	if !isJSON || field[string](fields, "format", "") != "pdfa-refutation" {
		return errors.New(`not a certificate: expected a line of JSON with "format": "pdfa-refutation", in UTF-8 with no byte-order mark`)
	}
	if field(fields, "version", 0) != 1 {
		return errors.New(`only "version": 1 of a certificate can be read`)
	}
	f.maxStates = field[int32](fields, "max_states", -1)
	if f.maxStates < 0 || f.maxStates > maxStates {
		return fmt.Errorf(`"max_states" must be a whole number from 0 to %d`, maxStates)
	}
	names, err := namesField(fields, "alphabet")
	if err != nil {
		return err
	}
	for _, name := range names {
		symbol, ok := known[name]
		if !ok {
			symbol = pdfa.Symbol(len(f.names))
			f.names = append(f.names, name)
		}
		f.symbols = append(f.symbols, int32(symbol))
	}
	if _, assumes := fields["assumed_idle"]; assumes {
		f.idle, err = namesField(fields, "assumed_idle")
	}
	if _, assumes := fields["assumed_propositions"]; assumes && err == nil {
		f.propositions, err = namesField(fields, "assumed_propositions")
	}
	return err
}

// namesField returns a field of the header that must list distinct strings.
func namesField(fields map[string]json.RawMessage, key string) (names []string, err error) {
	list := field[[]*string](fields, key, nil)
	if list == nil || slices.Contains(list, nil) {
		return nil, fmt.Errorf("%q must be a list of strings", key)
	}
	seen := map[string]bool{}
	for _, name := range list {
		if seen[*name] {
			return nil, fmt.Errorf("the %s has %q twice", key, *name)
		}
		seen[*name] = true
		names = append(names, *name)
	}
	return names, nil
}

// field returns a field of the header, or invalid if it is missing or of another type.
func field[T any](fields map[string]json.RawMessage, key string, invalid T) T {
	var value *T
	if json.Unmarshal(fields[key], &value) != nil || value == nil {
		return invalid
	}
	return *value
}

// scan returns the next line, if there is one.
func (f *certificateFile) scan() (line []byte, ok bool, err error) {
	ok = f.lines.Scan()
	if ok {
		f.line++
	}
	switch err := f.lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, false, fmt.Errorf("line %d is longer than %d MiB", f.line+1, maxLine>>20)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, false, errors.New("the gzip file is cut short or damaged")
	case err != nil:
		return nil, false, err
	}
	return f.lines.Bytes(), ok, nil
}

// readLine returns the two or more numbers of the next line that is not blank,
// or nil at the end of the file. They are valid until the next call.
func (f *certificateFile) readLine() ([]int32, error) {
	f.numbers = f.numbers[:0]
	for len(f.numbers) == 0 {
		line, ok, err := f.scan()
		if !ok {
			return nil, err
		}
		if err := f.parseNumbers(line); err != nil {
			return nil, fmt.Errorf("line %d: %w", f.line, err)
		}
	}
	return f.numbers, nil
}

var errNotStep = errors.New("expected a step, STATE SYMBOL TARGET..., in decimal numbers with spaces between them")

func (f *certificateFile) parseNumbers(line []byte) error {
	for i, c := range line {
		if c == ' ' {
			continue
		}
		if c < '0' || c > '9' {
			return errNotStep
		}
		if i == 0 || line[i-1] == ' ' {
			f.numbers = append(f.numbers, 0)
		}
		last := &f.numbers[len(f.numbers)-1]
		if *last > maxNumber/10 {
			return fmt.Errorf("a number is larger than %d", maxNumber)
		}
		*last = 10**last + int32(c-'0')
	}
	if len(f.numbers) == 1 {
		return errNotStep
	}
	return nil
}
