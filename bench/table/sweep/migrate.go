package sweep

import (
	"context"
	"encoding/gob"

	"github.com/drw/drw/bench/table"
)

// This file reads the checkpoints of format version 1, in which a cell's state was the one value.

// readV1 reads a state that has not changed since.
func readV1[State any](old *gob.Decoder) (*State, error) {
	state := new(State)
	return state, old.Decode(state)
}

// readV1Rival reads a rival's state, and returns nil if the rival must start again.
func (r cellRun) readV1Rival(ctx context.Context, old *gob.Decoder) (*watchState, error) {
	v1, err := readV1[struct {
		Rival          []byte
		Since, Centred table.Measurement
		Both           bool // false in a checkpoint from before Centred was measured
		Seconds        float64
	}](old)
	if err != nil {
		return nil, err
	}
	state := &watchState{Rival: v1.Rival, Since: v1.Since, Centred: v1.Centred, Seconds: v1.Seconds}
	if v1.Both {
		return state, nil
	}
	// Such a checkpoint serves as long as the centred error has yet to come within ε.
	w, err := r.newWatch(context.WithoutCancel(ctx))
	if err != nil {
		return nil, err
	}
	if err := w.rival.UnmarshalBinary(v1.Rival); err != nil {
		return nil, err
	}
	if _, centred := w.truth.Errors(w.estimate()); centred <= w.eps {
		return nil, nil
	}
	return state, nil
}
