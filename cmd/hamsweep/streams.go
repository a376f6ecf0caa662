package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/hamsweep/hamsweep/internal/plain"
)

// This file has the standard streams, none of which may hold up work or a signal.

const (
	// stalledAfter is how long a write may take before its reader is taken to have stopped reading.
	stalledAfter = 250 * time.Millisecond
	// heldWrites is how many are kept for such a reader.
	heldWrites = 256
)

// await returns the outcome of a write, unless it is stalled when the context has ended.
func await(ctx context.Context, done <-chan error) error {
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(stalledAfter):
		return ctx.Err()
	}
}

// A patientWriter is for results. It waits for its reader until its context ends.
type patientWriter struct {
	ctx  context.Context
	file *os.File
}

func (w patientWriter) Fd() uintptr { return w.file.Fd() }

func (w patientWriter) Write(p []byte) (int, error) {
	data, done := bytes.Clone(p), make(chan error, 1)
	go func() {
		_, err := w.file.Write(data)
		done <- err
	}()
	if err := await(w.ctx, done); err != nil {
		return 0, err
	}
	return len(p), nil
}

// A terminalWriter escapes what a terminal would obey, in the forms such as CSV that must keep it in a file.
// It holds back a line until it is whole, since a write may end within a character.
type terminalWriter struct {
	patientWriter
	begun []byte
}

func (w *terminalWriter) Write(p []byte) (int, error) {
	w.begun = append(w.begun, p...)
	if !bytes.Contains(p, []byte("\n")) {
		return len(p), nil
	}
	end := bytes.LastIndexByte(w.begun, '\n') + 1
	_, err := w.patientWriter.Write([]byte(plain.Lines(string(w.begun[:end]))))
	w.begun = w.begun[end:]
	return len(p), err
}

// resultWriter returns the writer for results that go to a file, a pipe or a terminal.
func resultWriter(ctx context.Context, file *os.File) io.Writer {
	if _, is := terminalOf(file); is {
		return &terminalWriter{patientWriter: patientWriter{ctx, file}}
	}
	return patientWriter{ctx, file}
}

// A lossyWriter is for progress and notes. While its reader is stalled it holds the latest writes, and drops the rest.
type lossyWriter struct {
	file    *os.File
	held    chan heldWrite
	stalled atomic.Bool
}

type heldWrite struct {
	data []byte
	done chan error
}

func newLossyWriter(file *os.File) *lossyWriter {
	w := &lossyWriter{file: file, held: make(chan heldWrite, heldWrites)}
	go func() {
		for next := range w.held {
			_, err := file.Write(next.data)
			if len(w.held) == 0 {
				w.stalled.Store(false)
			}
			next.done <- err
		}
	}()
	return w
}

func (w *lossyWriter) Fd() uintptr { return w.file.Fd() }

func (w *lossyWriter) Write(p []byte) (int, error) {
	done := w.hold(bytes.Clone(p))
	if w.stalled.Load() {
		return len(p), nil
	}
	select {
	case err := <-done:
		return len(p), err
	case <-time.After(stalledAfter):
		w.stalled.Store(true)
		return len(p), nil
	}
}

// hold queues a write, if need be in place of the oldest.
func (w *lossyWriter) hold(data []byte) <-chan error {
	next := heldWrite{data, make(chan error, 1)}
	for {
		select {
		case w.held <- next:
			return next.done
		default:
		}
		select {
		case <-w.held:
		default:
		}
	}
}

// drain waits for what is held to be written, until the context ends.
func (w *lossyWriter) drain(ctx context.Context) {
	_ = await(ctx, w.hold(nil)) // there is nowhere left to report it
}

// terminalOf returns the descriptor of a writer, if it is a terminal.
func terminalOf(w io.Writer) (fd int, is bool) {
	file, ok := w.(interface{ Fd() uintptr })
	if !ok {
		return 0, false
	}
	return int(file.Fd()), term.IsTerminal(int(file.Fd()))
}
