package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/mcpdfa/mcpdfa/cmd/internal/tex"
	"github.com/mcpdfa/mcpdfa/cmd/internal/tikz"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Graphviz can take hours on a large model, so it has a limit: a short one if the user has asked to stop.
const (
	drawingTime        = 2 * time.Minute
	hurriedDrawingTime = 300 * time.Millisecond
)

// emitPicture draws a model. If that fails, the model is kept as DOT.
func (c *command) emitPicture(file *pdfa.File, summary render) error {
	picture, err := draw(c.ctx, file, c.out.format)
	if err != nil {
		return c.keepDOT(file, summary, err)
	}
	return c.emit(picture, summary)
}

func draw(ctx context.Context, file *pdfa.File, format string) (render, error) {
	if format == formatTikZ {
		return drawTikZ(ctx, file)
	}
	picture, err := runDot(ctx, file.WriteDOT, format)
	return func(w io.Writer) error {
		_, err := w.Write(picture)
		return err
	}, err
}

// drawTikZ has Graphviz lay the model out. Characters that LaTeX will show as code
// points are replaced first, so that the layout leaves room for them.
func drawTikZ(ctx context.Context, file *pdfa.File) (render, error) {
	layout, err := runDot(ctx, func(w io.Writer) error {
		var graph strings.Builder
		if err := file.WriteDOT(&graph); err != nil {
			return err
		}
		return lines(tex.CodePoints(graph.String()))(w)
	}, "json")
	if err != nil {
		return nil, err
	}
	picture, err := tikz.Read(layout)
	if err != nil {
		return nil, err
	}
	return picture.Write, nil
}

// runDot returns what Graphviz makes of a graph, in one of its output formats.
func runDot(ctx context.Context, graph render, format string) ([]byte, error) {
	var complaint bytes.Buffer
	source, sink := io.Pipe()
	defer source.Close()
	go func() { sink.CloseWithError(graph(sink)) }()
	limit := drawingTime
	if ctx.Err() != nil {
		ctx, limit = context.WithoutCancel(ctx), hurriedDrawingTime
	}
	ctx, cancel := context.WithTimeoutCause(ctx, limit, errTimeout)
	defer cancel()
	dot := exec.CommandContext(ctx, "dot", "-T"+format)
	dot.Stdin, dot.Stderr = source, &complaint
	picture, err := dot.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return nil, errors.New("pictures need Graphviz's dot on PATH: install it with apt install graphviz, brew install graphviz or winget install graphviz")
	case err != nil && ctx.Err() != nil:
		return nil, fmt.Errorf("the picture was not finished: %w", context.Cause(ctx))
	case err != nil:
		return nil, fmt.Errorf("dot failed (%w): %s", err, text.Excerpt(complaint.String()))
	}
	return picture, nil
}

// keepDOT saves the result of a picture that could not be drawn, under a name that is free.
func (c *command) keepDOT(file *pdfa.File, summary render, cause error) error {
	if c.out.path == "" {
		return errors.Join(fmt.Errorf("%w\nthe result is printed as DOT instead", cause), c.print(file.WriteDOT))
	}
	stem := strings.TrimSuffix(c.out.path, filepath.Ext(c.out.path))
	path := stem + ".dot"
	for n := 1; exists(path); n++ {
		path = fmt.Sprintf("%s.%d.dot", stem, n)
	}
	if err := errors.Join(c.save(path, file.WriteDOT), c.print(summary)); err != nil {
		return errors.Join(cause, err)
	}
	return fmt.Errorf("%w\nthe result is kept as DOT in %s", cause, path)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
