// Package spool keeps a list that may be too long for the memory, to be gone through several times.
package spool

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"fmt"
	"io"
	"iter"
	"os"
)

// inMemory is the bytes up to which a list needs no file.
const inMemory = 1 << 20

// A List holds values that encoding/gob can write. The zero value is empty. All are added before any is read.
type List[T any] struct {
	length  int
	encoder *gob.Encoder
	// tail follows the filed bytes, which are in a temporary file that has no name.
	tail  bytes.Buffer
	file  *os.File
	filed int64
	err   error
}

// Len returns the number of values.
func (l *List[T]) Len() int { return l.length }

// Add appends a value.
func (l *List[T]) Add(value T) error {
	if l.encoder == nil {
		l.encoder = gob.NewEncoder(&l.tail)
	}
	if l.tail.Len() > inMemory {
		if err := l.spill(); err != nil {
			return fmt.Errorf("a long list needs a temporary file (%w): set TMPDIR to a folder with room", err)
		}
	}
	l.length++
	return l.encoder.Encode(value)
}

func (l *List[T]) spill() (err error) {
	if l.file == nil {
		if l.file, err = os.CreateTemp("", "hamsweep-"); err != nil {
			return err
		}
		if err := os.Remove(l.file.Name()); err != nil {
			return err
		}
	}
	written, err := l.tail.WriteTo(l.file)
	l.filed += written
	l.tail = bytes.Buffer{}
	return err
}

// All yields the values in order. If it ends early, Close says why.
func (l *List[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		l.encoder = nil // it keeps the room of the largest value
		decoder := gob.NewDecoder(io.MultiReader(io.NewSectionReader(l.file, 0, l.filed), bytes.NewReader(l.tail.Bytes())))
		for range l.length {
			var value T
			if err := decoder.Decode(&value); err != nil {
				l.err = fmt.Errorf("reading back a temporary file: %w", err)
				return
			}
			if !yield(value) {
				return
			}
		}
	}
}

// Close frees the file, and returns any error in reading it.
func (l *List[T]) Close() error {
	if l.file == nil {
		return l.err
	}
	return cmp.Or(l.err, l.file.Close())
}
