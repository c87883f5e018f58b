package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/dustin/go-humanize"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/verify"
)

type certificateReport struct {
	Holds     bool   `json:"holds"`
	MaxStates int    `json:"max_states"`
	Steps     int64  `json:"steps,omitempty"` // if it holds
	Line      int64  `json:"line,omitempty"`  // if not, where it fails
	Reason    string `json:"reason,omitempty"`
}

type certifiedReport struct {
	*modelReport
	Certificate certificateReport `json:"certificate"`
	Minimal     *bool             `json:"minimal,omitempty"` // the model and the certificate together prove the minimum
	assumed
}

// certify checks the certificate, and reports on it after the summary of the sample and any model.
func (c *verifyCommand) certify(model *modelReport, summary []string) error {
	s := c.sample
	proved, err := readFile(c.command, c.certificate, c.checkCertificate)
	r := certifiedReport{modelReport: model, assumed: assumedBy(s), Certificate: certificateReport{Holds: err == nil, MaxStates: proved.MaxStates}}
	switch flaw, flawed := errors.AsType[*verify.Flaw](err); {
	case flawed:
		r.Certificate.Line, r.Certificate.Reason = flaw.Line, flaw.Reason
		summary = append(summary, fmt.Sprintf("Not certified: %v.", about(c.certificate, flaw)))
	case errors.Is(err, verify.ErrMemory):
		return about(c.certificate, fmt.Errorf("%w; --max-memory raises the limit", mcpdfa.ErrMemory))
	case err != nil:
		return err
	default:
		r.Certificate.Steps = proved.Steps
		summary = append(summary, fmt.Sprintf("Certified: %s%s; the proof has %s.", impossible(proved.MaxStates), assuming(s), plural(int(proved.Steps), "step")))
	}
	if model == nil {
		return answer(err == nil, c.report(lines(summary...), r, nil))
	}
	m := c.models[0].Model
	r.Minimal = new(err == nil && model.Consistent && m.States() == proved.MaxStates+1)
	if *r.Minimal {
		summary = append(summary, fmt.Sprintf("Minimal: the model has %s, and no smaller one agrees with the sample%s.", plural(m.States(), "state"), assuming(s)))
	} else if err == nil && model.Consistent {
		summary = append(summary, fmt.Sprintf("Not shown to be minimal: the model has %d states, and the certificate does not rule out %d.", m.States(), proved.MaxStates+1))
	}
	return answer(*r.Minimal, c.report(lines(summary...), r, nil))
}

func (c *verifyCommand) checkCertificate(file *os.File) (verify.Refutation, error) {
	c.status.set("checking the certificate")
	opts := verify.CertificateOptions{Jobs: c.opts.Jobs, MaxMemory: c.opts.MaxMemory / 2} // the rest is for the sample, and garbage
	if c.status.wanted() {
		opts.Progress = func(steps int64) {
			c.status.set("checking the certificate: step %s%s", humanize.Comma(steps), shareRead(file))
		}
	}
	return verify.Certificate(c.ctx, c.sample, file, opts)
}

// shareRead says how much of a file has been read, unless it is a pipe.
func shareRead(file *os.File) string {
	offset, errSeek := file.Seek(0, io.SeekCurrent)
	info, errStat := file.Stat()
	if errSeek != nil || errStat != nil || info.Size() == 0 {
		return ""
	}
	return fmt.Sprintf(", %d%% read", 100*offset/info.Size())
}
