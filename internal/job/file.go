package job

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/drw/drw/internal/output"
)

// A checkpoint's file is:
//
//	"drw checkpoint\n"
//	the format version, 4 bytes, big-endian
//	a gob stream: the []Fact, what the finished runs have left, the numbers of the runs under way, and the snapshot of each
//	the SHA-256 of all the above
//
// Version 1 has one value after the facts, which a [Migration] reads.
const (
	magic   = "drw checkpoint\n"
	version = 2
)

// snapshots hold the state of each run under way, by its number. Each is a gob stream of
// its own, so that one run can save the file while the others run on.
type snapshots = map[int][]byte

func writeFile[F any](path string, facts []Fact, finished *F, underWay snapshots) error {
	return output.WriteFile(path, func(w io.Writer) error {
		sum := sha256.New()
		body := io.MultiWriter(w, sum)
		if _, err := body.Write(binary.BigEndian.AppendUint32([]byte(magic), version)); err != nil {
			return err
		}
		encoder := gob.NewEncoder(body)
		runs := slices.Sorted(maps.Keys(underWay))
		if err := cmp.Or(encoder.Encode(facts), encoder.Encode(finished), encoder.Encode(runs)); err != nil {
			return err
		}
		for _, run := range runs {
			if err := encoder.Encode(underWay[run]); err != nil {
				return err
			}
		}
		_, err := w.Write(sum.Sum(nil))
		return err
	})
}

// A file is a sound checkpoint, read as far as its facts.
type file struct {
	version uint32
	facts   map[string]string
	rest    *gob.Decoder
}

func parseFile(data []byte) (*file, error) {
	const header = len(magic) + 4
	end := len(data) - sha256.Size
	switch {
	case !bytes.HasPrefix([]byte(magic), data[:min(len(data), len(magic))]):
		return nil, errors.New("it is not a drw checkpoint")
	case end < header || sha256.Sum256(data[:end]) != [sha256.Size]byte(data[end:]):
		return nil, errors.New("it is truncated or corrupted (its checksum is wrong)")
	}
	f := &file{
		version: binary.BigEndian.Uint32(data[len(magic):]),
		facts:   map[string]string{},
		rest:    gob.NewDecoder(bytes.NewReader(data[header:end])),
	}
	if f.version < 1 || f.version > version {
		return nil, fmt.Errorf("its format is version %d and this release reads versions up to %d", f.version, version)
	}
	var facts []Fact
	if err := f.rest.Decode(&facts); err != nil {
		return nil, err
	}
	for _, fact := range facts {
		f.facts[fact.Name] = fact.Value
	}
	return f, nil
}

// imply gives a file of version 1 the facts that it lacks.
func (f *file) imply(facts []Fact) {
	if f.version == 1 {
		for _, fact := range facts {
			f.facts[fact.Name] = cmp.Or(f.facts[fact.Name], fact.Value)
		}
	}
}

// match returns an error unless the file is of a run with these facts.
func (f *file) match(facts []Fact) error {
	for _, ours := range facts {
		theirs, ok := f.facts[ours.Name]
		if !ok {
			return fmt.Errorf("it is from another kind of run, one without %s", ours.Name)
		}
		if theirs != ours.Value {
			return fmt.Errorf("it is from a run with another %s (%s there, %s here)", ours.Name, theirs, ours.Value)
		}
	}
	return nil
}

// A Migration reads a checkpoint of version 1 into today's types.
type Migration[F, R any] struct {
	// Implied has the value of each fact that such a file may lack.
	Implied []Fact
	// Read decodes the file's state, and returns what its finished runs left and the runs under way.
	Read func(old *gob.Decoder) (finished F, underWay map[int]*R, err error)
}

// decode returns the state in a file of any version, which must be of a run with these facts.
// It is the one place where an old file becomes a new one.
func decode[F, R any](data []byte, facts []Fact, migration Migration[F, R]) (finished F, underWay snapshots, err error) {
	f, err := parseFile(data)
	if err != nil {
		return finished, nil, err
	}
	f.imply(migration.Implied)
	if err := f.match(facts); err != nil {
		return finished, nil, err
	}
	underWay = snapshots{}
	if f.version == version {
		err = f.rest.Decode(&finished)
		return finished, underWay, cmp.Or(err, f.readSnapshots(underWay))
	}
	finished, runs, err := migration.Read(f.rest)
	if err != nil {
		return finished, nil, err
	}
	for run, state := range runs {
		if underWay[run], err = encodeSnapshot(state); err != nil {
			return finished, nil, err
		}
	}
	return finished, underWay, nil
}

func (f *file) readSnapshots(into snapshots) error {
	var runs []int
	if err := f.rest.Decode(&runs); err != nil {
		return err
	}
	for _, run := range runs {
		var data []byte
		if err := f.rest.Decode(&data); err != nil {
			return err
		}
		into[run] = data
	}
	return nil
}

func encodeSnapshot[R any](state *R) ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(state)
	return data.Bytes(), err
}

// DecodeSnapshot returns the state of a run from its own gob stream.
func DecodeSnapshot[R any](data []byte) (*R, error) {
	state := new(R)
	return state, gob.NewDecoder(bytes.NewReader(data)).Decode(state)
}

// StoredFacts returns the facts of the checkpoint at path, by name, with the implied ones that it
// lacks. It returns nil if there is no sound file, and [Open] reports what is wrong with one.
func StoredFacts(path string, implied []Fact) map[string]string {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	data, _ := os.ReadFile(path)
	f, err := parseFile(data)
	if err != nil {
		return nil
	}
	f.imply(implied)
	return f.facts
}
