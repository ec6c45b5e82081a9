package table

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/drw/drw/internal/output"
)

// A Folder is the path of a sweep's directory. Its subdirectory "cells" has a
// file for each finished cell and a checkpoint for each long one under way. No
// file is shared between cells, so many processes can work in one Folder.
type Folder string

const extension, unfinished = ".json", ".checkpoint"

func (f Folder) cells() string { return filepath.Join(string(f), "cells") }

// Keeps reports whether a file, existing or not, is where the folder keeps its cells.
func (f Folder) Keeps(path string) bool {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	cells, errCells := os.Stat(f.cells())
	parent, errParent := os.Stat(filepath.Dir(path))
	return errCells == nil && errParent == nil && os.SameFile(cells, parent)
}

// Path returns the name of a cell's file.
func (f Folder) Path(id ID) string { return filepath.Join(f.cells(), id.String()+extension) }

// Checkpoint returns the name of the file from which an unfinished cell resumes.
func (f Folder) Checkpoint(id ID) string { return filepath.Join(f.cells(), id.String()+unfinished) }

// Create makes the folder if need be. It removes the checkpoints that killed runs left
// of cells that have nothing more to measure at any work limit.
func (f Folder) Create() error {
	if err := os.MkdirAll(f.cells(), 0o777); err != nil {
		return err
	}
	entries, err := os.ReadDir(f.cells())
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), unfinished); ok {
			if c, err := f.read(filepath.Join(f.cells(), name+extension)); err == nil && c.Finished(math.MaxInt64) {
				_ = os.Remove(f.Checkpoint(c.ID)) // if it stays, it is never read
			}
		}
	}
	return err
}

// Save writes a finished cell, and then removes its checkpoint. If another process
// has made the cell meanwhile, it must have had the same parameters.
func (f Folder) Save(c Cell) error {
	if err := c.check(); err != nil {
		return err
	}
	old, err := f.Read(c.ID)
	if err == nil {
		err = f.Require(old, c.Params)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := output.WriteFile(f.Path(c.ID), func(w io.Writer) error { return encode(w, c) }); err != nil {
		return err
	}
	if err := os.Remove(f.Checkpoint(c.ID)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Require returns an error that names the cell's file unless it was made with p.
func (f Folder) Require(c Cell, p Params) error {
	if c.Params != p {
		return fmt.Errorf("cell %s was made with %v, not %v: keep each table in a folder of its own", f.Path(c.ID), c.Params, p)
	}
	return nil
}

// Load returns all the cells in the order of [ID.Compare], and none if the folder
// does not exist. It is an error if one is damaged, or if two differ in their [Params].
func (f Folder) Load() ([]Cell, error) {
	entries, err := os.ReadDir(f.cells())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var cells []Cell
	for _, entry := range entries {
		if name := entry.Name(); filepath.Ext(name) != extension || strings.HasPrefix(name, ".") {
			continue
		}
		c, err := f.read(filepath.Join(f.cells(), entry.Name()))
		if err != nil {
			return nil, err
		}
		cells = append(cells, c)
		if c.Params != cells[0].Params {
			return nil, fmt.Errorf("cell %s was made with %v and cell %s with %v: keep each table in a folder of its own",
				f.Path(c.ID), c.Params, f.Path(cells[0].ID), cells[0].Params)
		}
	}
	slices.SortFunc(cells, func(a, b Cell) int { return a.Compare(b.ID) })
	return cells, nil
}

// Read returns one cell.
func (f Folder) Read(id ID) (Cell, error) { return f.read(f.Path(id)) }

func (f Folder) read(path string) (Cell, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return Cell{}, err
	}
	c, err := decode(data)
	if err == nil && f.Path(c.ID) != path {
		err = fmt.Errorf("it holds %v, which is not its name", c.ID)
	}
	if err != nil {
		return Cell{}, fmt.Errorf("cell %s: %w; the file is untouched: remove it to measure it again", path, err)
	}
	return c, nil
}
