package unpack

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/drw/drw/internal/limits"
)

// readTar goes through the archive once, so it may come from a pipe. It parses
// each member that is the only choice so far, and holds back what comes of that
// until the end has shown that there is no other.
func readTar(f *File, parse func(*File) error) error {
	archive, choice := tar.NewReader(f), chooser{wanted: f.packed.Member}
	var warnings []string
	var parseErr error
	for {
		header, err := archive.Next()
		if err == io.EOF {
			break
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) { // no path is ever opened
			return f.wrap(f.packed.damage("tar", err))
		}
		if choice.entries++; choice.entries > maxEntries {
			return f.wrap(errTooMany)
		}
		if header.Typeflag != tar.TypeReg && header.Typeflag != tar.TypeGNUSparse || !choice.offer(header.Name) {
			continue
		}
		warnings = nil
		hold := func(warning string) { warnings = append(warnings, warning) }
		parseErr = f.parseMember(header.Name, f.packed.inflate("tar", archive), hold, parse)
		if f.packed.failure != nil {
			return cmp.Or(parseErr, f.wrap(f.packed.failure))
		}
	}
	if _, err := io.Copy(io.Discard, f); err != nil { // a checksum comes last
		return f.wrap(err)
	}
	if err := choice.settle(f); err != nil {
		return err
	}
	for _, warning := range warnings {
		f.warn(warning)
	}
	return parseErr
}

func readZip(f *File, parse func(*File) error) error {
	content, size, err := f.randomAccess()
	if err != nil {
		return f.wrap(err)
	}
	archive, err := zip.NewReader(content, size)
	switch {
	case errors.Is(err, zip.ErrFormat):
		return f.wrap(errors.New("a zip archive ends with a list of its files, and this one is cut off or damaged; fetch the file again"))
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return f.wrap(f.packed.damage("zip", err))
	case len(archive.File) > maxEntries:
		return f.wrap(errTooMany)
	}
	choice := chooser{wanted: f.packed.Member}
	var chosen *zip.File
	for _, member := range archive.File {
		if member.Name == "[Content_Types].xml" || member.Name == "META-INF/manifest.xml" {
			return f.wrap(notText("a spreadsheet or another office document"))
		}
		if member.Mode().IsRegular() && choice.offer(member.Name) {
			chosen = member
		}
	}
	if err := choice.settle(f); err != nil {
		return err
	}
	const encrypted = 1 // a bit of the flags
	r, err := chosen.Open()
	switch {
	case chosen.Flags&encrypted != 0, errors.Is(err, zip.ErrAlgorithm):
		return f.wrap(fmt.Errorf("%s is encrypted, or packed by another method than deflate; unpack it first", printable(chosen.Name)))
	case err != nil:
		return f.wrap(f.packed.damage("zip", err))
	}
	defer r.Close() // it only frees the decompressor
	return f.parseMember(chosen.Name, f.packed.inflate("zip", r), f.Warn, parse)
}

// randomAccess returns a file on disk as it is, and reads any other into memory.
func (f *File) randomAccess() (io.ReaderAt, int64, error) {
	m := f.packed
	if _, ok := m.Reader.(io.ReaderAt); ok && m.Size >= 0 && !m.compressed {
		return m, m.Size, nil
	}
	most := min(1<<30, limits.Memory()/8)
	content, err := io.ReadAll(io.LimitReader(f, most+1))
	if int64(len(content)) > most {
		err = fmt.Errorf("a zip archive from a pipe is held in memory, and may have %s at most; save it as a file", limits.Bytes(float64(most)))
	}
	return bytes.NewReader(content), int64(len(content)), err
}

func (f *File) parseMember(name string, r io.Reader, warn func(string), parse func(*File) error) error {
	member := &File{Reader: r, Name: f.Name + ": " + printable(name), Member: name, Warn: warn, packed: f.packed}
	if err := member.decompress(); err != nil {
		return member.wrap(err)
	}
	return member.parseText(parse)
}

func (f *File) warn(warning string) {
	if f.Warn != nil {
		f.Warn(warning)
	}
}
