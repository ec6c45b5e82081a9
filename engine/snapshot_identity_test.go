package engine

import (
	"bytes"
	"encoding/gob"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

func TestSnapshotOfAnotherProcessIsRefused(t *testing.T) {
	g, sources := testkit.Topology(t, "path", 10, 0).Graph, []Source{{0, 0.01}}
	processes := []Process{
		{Sources: sources, Sink: 9}, {Sources: sources, Signed: true}, {Sources: sources, Sink: 8},
		{Sources: sources, Sink: 9, Capacity: 2}, {Sources: sources, Sink: 9, Seed: 1},
		{Sources: []Source{{1, 0.01}}, Sink: 9}, {Sources: []Source{{0, 0.02}}, Sink: 9}, {Sink: 9},
		{Sources: sources, Sink: 9, Routing: Rotor}, {Sources: sources, Sink: 9, Spaced: true},
	}
	for i, from := range processes {
		e := started(t, g, Options{}, from)
		require.NoError(t, e.Run(t.Context(), 300))
		saved, err := e.MarshalBinary()
		require.NoError(t, err)

		var s snapshot
		var early bytes.Buffer // as a release that did not record the process wrote it
		require.NoError(t, gob.NewDecoder(bytes.NewReader(saved)).Decode(&s))
		s.Process = nil
		require.NoError(t, gob.NewEncoder(&early).Encode(s))

		for j, to := range processes {
			assert.Equal(t, i == j, started(t, g, Options{}, to).UnmarshalBinary(saved) == nil, "%v into %v", from, to)
			if from.Routing == "" && !from.Spaced { // as in every such release
				alike := from.Signed == to.Signed && to.Routing == "" && !to.Spaced
				assert.Equal(t, alike, started(t, g, Options{}, to).UnmarshalBinary(early.Bytes()) == nil, "%v into %v", from, to)
			}
		}
	}
}
