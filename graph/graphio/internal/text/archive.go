package text

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/output"
)

// readTar goes through the archive once, so it may come from a pipe. It parses
// each member that is the only choice so far, and holds back what comes of that
// until the end has shown that there is no other.
func readTar(f *File, parse func(*File) error) error {
	archive := tar.NewReader(f)
	choice := f.newChooser()
	var parseErr error
	for {
		header, err := archive.Next()
		if err == io.EOF {
			break
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) { // no path is ever opened
			return f.wrap(f.packed.damage("tar", err))
		}
		choice.entries++
		if choice.entries > maxEntries {
			return f.wrap(errTooMany)
		}
		if header.Typeflag != tar.TypeReg && header.Typeflag != tar.TypeGNUSparse || !choice.offer(header.Name) {
			continue
		}
		parseErr = f.parseMember(header.Name, f.packed.inflate("tar", archive), parse)
	}
	if _, err := io.Copy(io.Discard, f); err != nil && !f.packed.isPadding(err) { // a checksum comes last
		return f.wrap(err)
	}
	return cmp.Or(choice.settle(f), parseErr)
}

// isPadding reports whether an error comes from what follows a whole compressed stream. The
// tar of macOS fills its last block with zeros there, which may be fewer than a header takes.
func (m *meter) isPadding(err error) bool {
	const block = 512
	return errors.Is(err, gzip.ErrHeader) ||
		errors.Is(err, bzip2.StructuralError("bad magic value in continuation file")) ||
		errors.Is(err, io.ErrUnexpectedEOF) && m.done%block == 0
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
	if arrays := f.sparseArrays(archive); arrays != nil {
		switch {
		case !f.packed.Binary:
			return f.wrap(notText("a sparse matrix of SciPy's"))
		case f.packed.Member != "" && f.depth == 0:
			return f.wrap(errors.New("this is one sparse matrix, so -member does not apply"))
		}
		f.Reader = bytes.NewReader(nil)
		f.Head = nil
		f.Arrays = arrays
		return parse(f)
	}
	choice := f.newChooser()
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
	r, err := f.openMember(chosen)
	if err != nil {
		return f.wrap(err)
	}
	return f.parseMember(chosen.Name, r, parse)
}

// openMember returns a reader that need not be closed, since that would only free its decompressor.
func (f *File) openMember(member *zip.File) (io.Reader, error) {
	const encrypted = 1 // a bit of the flags
	r, err := member.Open()
	switch {
	case member.Flags&encrypted != 0, errors.Is(err, zip.ErrAlgorithm):
		return nil, fmt.Errorf("%s is encrypted, or packed by another method than deflate; unpack it first", printable(member.Name))
	case err != nil:
		return nil, f.packed.damage("zip", err)
	}
	return f.packed.inflate("zip", r), nil
}

// sparseArrays returns the Arrays of an archive that is a sparse matrix, or else nil.
func (f *File) sparseArrays(archive *zip.Reader) map[string]func() (io.Reader, error) {
	const most = 16
	arrays := map[string]func() (io.Reader, error){}
	for _, member := range archive.File[:min(len(archive.File), most)] {
		if name, ok := strings.CutSuffix(member.Name, ".npy"); ok {
			arrays[name] = func() (io.Reader, error) { return f.openMember(member) }
		}
	}
	if arrays["data"] == nil || arrays["shape"] == nil {
		return nil
	}
	return arrays
}

func (f *File) newChooser() chooser {
	if f.depth > 0 {
		return chooser{} // -member has chosen f itself
	}
	return chooser{wanted: f.packed.Member}
}

// randomAccess returns a file on disk as it is, and reads any other into memory.
func (f *File) randomAccess() (io.ReaderAt, int64, error) {
	m := f.packed
	if _, ok := m.Reader.(io.ReaderAt); ok && m.Size >= 0 && !m.compressed && f.depth == 0 {
		return m, m.Size, nil
	}
	most := min(1<<30, limits.Memory()/8)
	content, err := io.ReadAll(io.LimitReader(f, most+1))
	if int64(len(content)) > most {
		err = fmt.Errorf("a zip archive from a pipe or another archive is held in memory, and may have %s at most; save it as a file", output.Bytes(float64(most)))
	}
	return bytes.NewReader(content), int64(len(content)), err
}

func (f *File) parseMember(name string, r io.Reader, parse func(*File) error) error {
	member := &File{Reader: r, Name: f.Name + ": " + printable(name), Member: cmp.Or(f.Member, name), packed: f.packed, depth: f.depth + 1}
	if err := member.decompress(); err != nil {
		return member.wrap(err)
	}
	return member.parseContent(parse)
}
