package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

const stdinName = "standard input"

// An input reads samples as the flags say.
type input struct {
	app *app
	format.Options
}

func (a *app) inputFlags(cmd *cobra.Command) *input {
	in, flags := &input{app: a}, cmd.Flags()
	flags.StringVar((*string)(&in.Format), "input-format", "", "pref, csv, tsv, json, jsonl, abbadingo, stamina or dfaminer (default: by content)")
	flags.StringVar((*string)(&in.Symbols), "symbols", "", "chars or words: each character is a symbol, or each space-separated name")
	flags.StringVar(&in.Columns, "columns", "", "a table's LEFT,RIGHT,RELATION or CHOSEN,REJECTED columns, by name or number")
	flags.StringVar(&in.Labels, "labels", "", "what numeric relations mean: paper, or a map such as 0=left,1=right,0.5=tie")
	flags.StringVar(&in.Encoding, "encoding", "", "the sample's text encoding, such as windows-1250 (default: by content)")
	in.Warn = a.warn
	return in
}

func (in *input) read(ctx context.Context, path string) (*sample.Sample, error) {
	if path != "-" {
		return await(ctx, func() (*sample.Sample, error) { return format.ReadFile(path, in.Options) })
	}
	if err := in.app.claimStdin(); err != nil {
		return nil, err
	}
	s, err := await(ctx, func() (*sample.Sample, error) { return format.Read(os.Stdin, in.Options) })
	return s, about(path, err)
}

func (a *app) readModel(ctx context.Context, path string) (*pdfa.File, error) {
	if path != "-" {
		return await(ctx, func() (*pdfa.File, error) { return pdfa.ReadFile(path, a.warn) })
	}
	if err := a.claimStdin(); err != nil {
		return nil, err
	}
	file, err := await(ctx, func() (*pdfa.File, error) { return pdfa.Read(os.Stdin, a.warn) })
	return file, about(path, err)
}

// readBoth reads the arguments SAMPLE MODEL.
func (in *input) readBoth(ctx context.Context, args []string) (*sample.Sample, *pdfa.PDFA, error) {
	s, err := in.read(ctx, args[0])
	if err != nil {
		return nil, nil, err
	}
	file, err := in.app.readModel(ctx, args[1])
	if err != nil {
		return nil, nil, err
	}
	return s, file.Model, nil
}

func (a *app) claimStdin() error {
	if a.usedStdin.Swap(true) {
		return errors.New("standard input can be read only once")
	}
	return nil
}

// about puts a file's name before an error.
func about(path string, err error) error {
	if path == "-" {
		path = stdinName
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// await gives up on a blocking read when ctx ends. The process is about to exit then.
func await[T any](ctx context.Context, read func() (T, error)) (none T, err error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := read()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
		return none, context.Cause(ctx)
	}
}

// A timeout is a duration, or a bare number of seconds. Zero means none.
type timeout time.Duration

func timeoutFlag(cmd *cobra.Command, t *timeout, usage string) {
	cmd.Flags().Var(t, "timeout", usage+", such as 30s or 10m")
}

func (t *timeout) Type() string { return "duration" }

func (t *timeout) String() string {
	if *t == 0 {
		return "0"
	}
	return time.Duration(*t).String()
}

func (t *timeout) Set(s string) error {
	d, err := time.ParseDuration(s)
	if err != nil {
		d, err = time.ParseDuration(s + "s")
	}
	if *t = timeout(d); err != nil || d < 0 {
		return errors.New("expected a duration such as 500ms, 30s or 10m")
	}
	return nil
}

func (t *timeout) start(ctx context.Context) (context.Context, context.CancelFunc) {
	if *t == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, time.Duration(*t), errTimeout)
}
