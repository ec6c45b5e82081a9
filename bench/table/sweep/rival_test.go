package sweep

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/job"
)

// The files were written by the first release, and must never be rewritten.
func TestStoredRivalCheckpointsResume(t *testing.T) {
	for name, stoppedAt := range map[string]int64{"path.zouzias.32.1": 152, "path.tutunov.32.1": 265} {
		stored, err := os.ReadFile(filepath.Join("testdata", "v1-"+name+".ckpt"))
		require.NoError(t, err)
		r := cellRun{Sweep: newSweep(t), id: parse(t, name)[0], workers: 1}
		require.NoError(t, r.Folder.Create())
		require.NoError(t, os.WriteFile(r.Folder.Checkpoint(r.id), stored, 0o600))

		r.Instance, r.b = system(t, "path", 32)
		w, err := r.newWatch(t.Context())
		require.NoError(t, err)
		r.MaxRounds = 0 // so that it only resumes
		require.NoError(t, withSlot(r, nil, readV1[watchState], func(slot *job.Slot[watchState]) error { return r.follow(t.Context(), w, slot) }))
		r.MaxRounds = 1e9
		assert.Equal(t, stoppedAt, w.rival.Rounds(), name)
		assert.Positive(t, w.Seconds, name)
		assert.Equal(t, run(t, newSweep(t), name), run(t, r.Sweep, name))
	}
}
