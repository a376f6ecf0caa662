// Package seal writes JSON objects that carry a format version and a checksum
// of their own content, and checks both when it reads them.
//
// The checksum is the first 16 bytes of the SHA-256 of the object without its
// "checksum" member, written compactly with its members sorted. Reformatting
// a sealed object therefore does not break the seal.
package seal

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
)

// Format is the version of all that hamsweep writes. It reads every earlier one.
const Format = 6

var (
	// ErrBroken means that the content does not match the checksum.
	ErrBroken = errors.New("its content does not match its checksum")
	// ErrUnsealed means that there is no checksum.
	ErrUnsealed = errors.New("it has no checksum")
)

// A NewerError reports an object that a later release wrote.
type NewerError struct{ Format int64 }

func (e NewerError) Error() string {
	return fmt.Sprintf("it has format version %d and this hamsweep reads up to version %d: use a newer hamsweep", e.Format, Format)
}

// Marshal returns v, which must encode as an object with members, as one
// sealed line without a line end.
func Marshal(v any) ([]byte, error) {
	data, err := json.Marshal(v)
	if err != nil {
		return nil, err
	}
	data = fmt.Appendf(data[:len(data)-1], `,"format":%d}`, Format)
	object, err := parse(data)
	if err != nil {
		return nil, err
	}
	return fmt.Appendf(data[:len(data)-1], `,"checksum":%q}`, Digest(object)), nil
}

// Unmarshal reads a sealed object into v. With ErrBroken and ErrUnsealed, v
// is filled all the same.
func Unmarshal(data []byte, v any) error {
	object, err := parse(data)
	if err != nil {
		return Explain(err)
	}
	number, _ := object["format"].(json.Number)
	if format, _ := number.Int64(); format > Format {
		return NewerError{format}
	}
	if err := json.Unmarshal(data, v); err != nil {
		return Explain(err)
	}
	checksum, sealed := object["checksum"]
	delete(object, "checksum")
	if !sealed {
		return ErrUnsealed
	}
	if text, _ := checksum.(string); text != Digest(object) {
		return ErrBroken
	}
	return nil
}

// Digest returns 32 hex digits that identify a value made of JSON's types.
func Digest(v any) string {
	hash := sha256.New()
	data, err := json.Marshal(v)
	if err != nil {
		panic(err) // only a type that JSON cannot hold gets here
	}
	hash.Write(data)
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

func parse(data []byte) (object map[string]any, err error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err = decoder.Decode(&object)
	return object, err
}
