package graphfile

import (
	"bytes"
	"io"
	"slices"
)

// A window holds the part of a file that is next. What is read is taken from the front of its data.
type window struct {
	from  io.Reader
	data  []byte
	ended bool
}

// fill makes the data at least so long, unless the file ends.
func (w *window) fill(least int) error {
	if len(w.data) >= least || w.ended {
		return nil
	}
	more := bytes.NewBuffer(slices.Clone(w.data))
	_, err := io.CopyN(more, w.from, int64(least))
	w.data, w.ended = more.Bytes(), err == io.EOF
	if w.ended {
		return nil
	}
	return err
}

// rest returns all that is left.
func (w *window) rest() io.Reader {
	if w.ended { // a terminal would wait for more
		return bytes.NewReader(w.data)
	}
	return io.MultiReader(bytes.NewReader(w.data), w.from)
}

// pieceBytes is about how much is read at a time of a file that has a graph on each line.
const pieceBytes = 32 << 10

// piece returns some whole lines, or all that is left, and leaves them in the window. A line that is longer than
// the limit is cut.
func (w *window) piece(limit int) ([]byte, error) {
	for least := pieceBytes; ; least *= 2 {
		if err := w.fill(least); err != nil || w.ended {
			return w.data, err
		}
		if end := bytes.LastIndexByte(w.data, '\n'); end >= 0 {
			return w.data[:end+1], nil
		} else if len(w.data) > limit {
			return w.data, nil
		}
	}
}
