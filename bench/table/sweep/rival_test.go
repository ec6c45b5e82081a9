package sweep

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The files were written by the first release, and must never be rewritten.
func TestStoredRivalCheckpointsResume(t *testing.T) {
	for name, stoppedAt := range map[string]int64{"path.zouzias.32.1": 152, "path.tutunov.32.1": 265} {
		stored, err := os.ReadFile(filepath.Join("testdata", "v1-"+name+".ckpt"))
		require.NoError(t, err)
		j := job{Sweep: newSweep(t), id: parse(t, name)[0], workers: 1}
		require.NoError(t, j.Folder.Create())
		require.NoError(t, os.WriteFile(j.Folder.Checkpoint(j.id), stored, 0o600))

		j.Instance, j.b = system(t, "path", 32)
		w, err := j.newWatch(t.Context())
		require.NoError(t, err)
		_, err = j.resume(w)
		require.NoError(t, err)
		assert.Equal(t, stoppedAt, w.rival.Rounds(), name)
		assert.Positive(t, w.Seconds, name)
		assert.Equal(t, run(t, newSweep(t), name), run(t, j.Sweep, name))
	}
}
