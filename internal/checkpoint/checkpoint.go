// Package checkpoint keeps the state of a long run in a file that is replaced
// atomically, checks itself, and knows which run it belongs to.
//
// A file is:
//
//	"drw checkpoint\n"
//	the format version, 4 bytes, big-endian
//	a gob stream of two values: the run's []Fact, and its state
//	the SHA-256 of all the above
package checkpoint

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/drw/drw/internal/output"
)

const (
	magic   = "drw checkpoint\n"
	version = 1
)

// DefaultInterval is the time between saves if none is given.
const DefaultInterval = time.Minute

// ErrNotSaved stands for any [SaveError].
var ErrNotSaved = errors.New("the checkpoint was not saved")

// A SaveError is the error of a save that failed. It is [ErrNotSaved], and wraps the cause.
type SaveError struct{ cause error }

func (e *SaveError) Error() string        { return fmt.Sprintf("%v: %v", ErrNotSaved, e.cause) }
func (e *SaveError) Is(target error) bool { return target == ErrNotSaved }
func (e *SaveError) Unwrap() error        { return e.cause }

// A Fact is something that must be the same for a run to resume.
type Fact struct {
	Name, Value string
	implied     string // by a file that lacks the fact; empty if it must not
}

// Or returns the fact with the value that it has in files from before it was recorded.
func (f Fact) Or(implied string) Fact {
	f.implied = implied
	return f
}

// A File stores states of type S, which gob must be able to encode. The names of
// S's fields are part of the format. A nil File stores nothing.
type File[S any] struct {
	path  string
	facts []Fact
	every time.Duration
	warn  func(message string)

	saved   time.Time
	failure error // of the last save
}

// Open returns the file at path, having checked that it can be written. A save
// falls due at the given interval; 0 means [DefaultInterval]. If warn is not nil, it
// is told when saves begin to fail.
func Open[S any](path string, every time.Duration, facts []Fact, warn func(message string)) (*File[S], error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("checkpoint %s is not a regular file", path)
	}
	if err := output.CheckFile(path); err != nil {
		return nil, err
	}
	if every == 0 {
		every = DefaultInterval
	}
	return &File[S]{path: path, facts: facts, every: every, warn: warn, saved: time.Now()}, nil
}

// Due reports whether the interval has passed since the last save.
func (f *File[S]) Due() bool { return f != nil && time.Since(f.saved) >= f.every }

// Save replaces the file, and returns once it is on disk. A failure is no reason
// to stop working: it leaves the last good file, and [File.Err] reports it.
func (f *File[S]) Save(state *S) {
	if f == nil {
		return
	}
	err := f.write(state)
	if err != nil && f.failure == nil && f.warn != nil {
		f.warn(err.Error() + "; the run goes on, and the last good checkpoint, if any, is kept")
	}
	f.saved, f.failure = time.Now(), err
}

// Err returns a [SaveError] if the last save failed.
func (f *File[S]) Err() error {
	if f == nil || f.failure == nil {
		return nil
	}
	return &SaveError{f.failure}
}

func (f *File[S]) write(state *S) error {
	return output.WriteFile(f.path, func(w io.Writer) error {
		sum := sha256.New()
		body := io.MultiWriter(w, sum)
		if _, err := body.Write(binary.BigEndian.AppendUint32([]byte(magic), version)); err != nil {
			return err
		}
		encoder := gob.NewEncoder(body)
		if err := encoder.Encode(f.facts); err != nil {
			return err
		}
		if err := encoder.Encode(state); err != nil {
			return err
		}
		_, err := w.Write(sum.Sum(nil))
		return err
	})
}

// Load reads the file into state, which must be zero, and reports whether it
// exists. A file that is damaged or from another run is an error.
func (f *File[S]) Load(state *S) (found bool, err error) {
	if f == nil {
		return false, nil
	}
	data, err := os.ReadFile(f.path)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	if err := f.decode(data, state); err != nil {
		return false, f.Refuse(err)
	}
	return true, nil
}

// Refuse returns the error for a file that cannot be resumed for the given cause.
func (f *File[S]) Refuse(cause error) error {
	return fmt.Errorf("checkpoint %s: %w; the file is untouched: remove it or name another to start afresh", f.path, cause)
}

// Stored returns the value of a fact in the file at path, or "" if there is no
// such fact or no sound file.
func Stored(path, name string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	data, _ := os.ReadFile(path) // Load reports what is wrong
	facts, _, _ := decodeFacts(data)
	return facts[name]
}

// decodeFacts checks a file, and returns its facts and the decoder of its state.
func decodeFacts(data []byte) (map[string]string, *gob.Decoder, error) {
	const header = len(magic) + 4
	end := len(data) - sha256.Size
	switch {
	case !bytes.HasPrefix([]byte(magic), data[:min(len(data), len(magic))]):
		return nil, nil, errors.New("it is not a drw checkpoint")
	case end < header || sha256.Sum256(data[:end]) != [sha256.Size]byte(data[end:]):
		return nil, nil, errors.New("it is truncated or corrupted (its checksum is wrong)")
	}
	if v := binary.BigEndian.Uint32(data[len(magic):]); v != version {
		return nil, nil, fmt.Errorf("its format is version %d and this release reads version %d", v, version)
	}
	decoder := gob.NewDecoder(bytes.NewReader(data[header:end]))
	var facts []Fact
	err := decoder.Decode(&facts)
	values := map[string]string{}
	for _, fact := range facts {
		values[fact.Name] = fact.Value
	}
	return values, decoder, err
}

func (f *File[S]) decode(data []byte, state *S) error {
	facts, decoder, err := decodeFacts(data)
	if err != nil {
		return err
	}
	for _, ours := range f.facts {
		theirs := cmp.Or(facts[ours.Name], ours.implied)
		if theirs == "" {
			return fmt.Errorf("it is from another kind of run, one without %s", ours.Name)
		}
		if theirs != ours.Value {
			return fmt.Errorf("it is from a run with another %s (%s there, %s here)", ours.Name, theirs, ours.Value)
		}
	}
	return decoder.Decode(state)
}
