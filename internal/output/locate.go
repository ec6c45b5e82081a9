package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

const maxLinks = 40

// descriptorDir matches the folders whose entries stand for open descriptors.
// Renaming over the file behind one would cut it off from the process that
// holds it open.
var descriptorDir = regexp.MustCompile(`^(/dev|/proc/\d+(/task/\d+)?)/fd$`)

// A destination is where the bytes for a path go.
type destination struct {
	path   string      // with symbolic links resolved
	old    fs.FileInfo // nil for a new file
	direct bool        // it cannot be replaced, only written to
}

func locate(path string) (destination, error) {
	if path == "" {
		return destination{}, errors.New("the file name is empty")
	}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return followLinks(path)
	case err != nil:
		return destination{}, err
	case old.IsDir():
		return destination{}, errors.New("it is a folder")
	case !old.Mode().IsRegular():
		return destination{direct: true}, nil
	}
	// A rename would get round the file's write protection, so try that first.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return destination{}, err
	}
	if err := file.Close(); err != nil {
		return destination{}, err
	}
	dest, err := followLinks(path)
	dest.old = old
	return dest, err
}

// followLinks is filepath.EvalSymlinks for a path whose last part need not exist.
func followLinks(path string) (destination, error) {
	for range maxLinks {
		given, base := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(given + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return destination{}, fmt.Errorf("the folder %s does not exist", filepath.Clean(given))
		} else if err != nil {
			return destination{}, err
		}
		path = filepath.Join(dir, base)
		link, err := os.Readlink(path)
		direct := descriptorDir.MatchString(dir)
		if direct || err != nil {
			return destination{path: path, direct: direct}, nil
		}
		path = link
		if !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link // Join would resolve ".." by spelling
		}
	}
	return destination{}, errors.New("too many symbolic links")
}
