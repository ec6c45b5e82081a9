package table

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

const (
	format  = "drw table cell"
	version = 1
)

// An envelope is a cell's file. The checksum is of the cell's JSON without white
// space, so it survives a change of line ends and covers fields added later.
type envelope struct {
	Format  string          `json:"format"`
	Version int             `json:"version"`
	Cell    json.RawMessage `json:"cell"`
	SHA256  string          `json:"sha256"`
}

func checksum(compact []byte) string { return fmt.Sprintf("%x", sha256.Sum256(compact)) }

func encode(w io.Writer, c Cell) error {
	body, err := json.Marshal(c)
	if err != nil {
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(envelope{format, version, body, checksum(body)})
}

func decode(data []byte) (c Cell, err error) {
	var e envelope
	if err := json.Unmarshal(data, &e); err != nil {
		return Cell{}, fmt.Errorf("it is truncated or corrupted (%w)", err)
	}
	var body bytes.Buffer
	switch {
	case e.Format != format:
		return Cell{}, errors.New("it is not a cell of the table")
	case e.Version != version:
		return Cell{}, fmt.Errorf("its format is version %d and this release reads version %d", e.Version, version)
	case json.Compact(&body, e.Cell) != nil || checksum(body.Bytes()) != e.SHA256:
		return Cell{}, errors.New("it was edited or corrupted (its checksum is wrong)")
	}
	if err := json.Unmarshal(e.Cell, &c); err != nil {
		return Cell{}, err
	}
	return c, c.check()
}

// check refuses a cell that a report could not use.
func (c Cell) check() error {
	if _, err := ParseID(c.ID.String()); err != nil {
		return err
	}
	searched := c.Solver.Capacity() > 0
	measured := c.Rounds > 0 && c.Messages > 0 && c.ModelTime > 0 && searched == (c.Search != nil)
	if c.Solver.IsComputed() {
		measured = c.Computed != nil && c.Computed.Own.valid() && c.Computed.Common.valid()
	}
	if c.Nodes < 2 || measured == c.Limited || c.Solver.IsComputed() != (c.Computed != nil) {
		return errors.New("its measurement is incomplete")
	}
	return nil
}
