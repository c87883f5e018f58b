package main

import (
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/outfile"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A certificateFile is replaced whole or not at all. It is begun only with the
// first write, so that a process killed in its long search leaves nothing behind.
type certificateFile struct {
	*command
	path string // empty if no certificate is wanted

	pipe     *io.PipeWriter // nil until the first write
	written  chan error
	replaced bool
}

func (c *command) certificateFlag(usage string) *certificateFile {
	f := &certificateFile{command: c}
	c.flags.StringVar(&f.path, "certificate", "", usage)
	return f
}

// check finds out before the work whether the file can be written.
func (f *certificateFile) check() error {
	switch {
	case !f.flags.Changed("certificate"):
		return nil
	case f.path == "" || f.path == "-":
		return errors.New("--certificate needs the name of a file")
	}
	return cmp.Or(f.refuse("with --certificate", "max-errors", "fewest-errors", "all"), f.checkWritable("certificate", f.path))
}

func (f *certificateFile) Write(p []byte) (int, error) {
	if f.pipe == nil {
		f.status.set("writing the certificate")
		var content *io.PipeReader
		content, f.pipe = io.Pipe()
		f.written = make(chan error)
		go func() {
			err := outfile.Write(f.path, func(w io.Writer) error { return f.copy(w, content) })
			content.CloseWithError(err)
			f.written <- err
		}()
	}
	return f.pipe.Write(p)
}

// zipLevel is the gzip level. It is low because nothing else runs while the file is compressed: the
// default level takes five times as long, and the file is only a seventh smaller.
const zipLevel = 4

func (f *certificateFile) copy(w io.Writer, content io.Reader) error {
	if !strings.HasSuffix(strings.ToLower(f.path), ".gz") {
		_, err := io.Copy(w, content)
		return err
	}
	zipped, _ := gzip.NewWriterLevel(w, zipLevel) // the level is valid
	_, err := io.Copy(zipped, content)
	return cmp.Or(err, zipped.Close())
}

// finish moves the new certificate into place. After a failure it discards it instead, and returns
// that failure.
func (f *certificateFile) finish(failure error) error {
	if f.pipe == nil {
		return failure
	}
	f.pipe.CloseWithError(failure)
	err := cmp.Or(failure, <-f.written)
	f.replaced = err == nil
	return err
}

// warnIfStale says so if the command ends with an older file in the certificate's place.
func (f *certificateFile) warnIfStale() {
	if info, err := os.Stat(f.path); err == nil && info.Mode().IsRegular() && !f.replaced {
		f.warn(fmt.Errorf("no certificate was written: %s is an older file, and says nothing about this result", f.path))
	}
}

func (f *certificateFile) announce(refuted int, steps int64, a assumed) error {
	return f.remark(fmt.Sprintf("Certificate: %s proves in %s that %s%s.",
		text.Printable(f.path), plural(int(steps), "step"), impossible(refuted), a.clause()))
}

// solveCertified is solve with --certificate.
func (c *solveCommand) solveCertified() error {
	r, err := mcpdfa.Certify(c.limited, c.sample, c.certificate, c.opts)
	if errors.As(err, new(*sample.Contradiction)) && c.opts.MaxStates > 0 { // the contradiction itself is the proof that k states are too few
		if err := c.certificate.finish(nil); err != nil {
			return err
		}
		return cmp.Or(c.certificate.announce(c.opts.MaxStates, 1, assumedBy(c.sample)), err)
	}
	err = c.certificate.finish(err)
	if r != nil { // the model is worth having even if its certificate has failed
		err = cmp.Or(err, c.present(&r.Result))
	}
	if err != nil {
		return err
	}
	if err := c.certificate.announce(r.Refuted, r.Steps, assumedBy(c.sample)); err != nil || r.Shortfall == nil {
		return err
	}
	return fmt.Errorf("%w; the answer stands, but the certificate covers only a part of it", r.Shortfall)
}
