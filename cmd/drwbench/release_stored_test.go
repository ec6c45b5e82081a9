package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/testkit"
)

// Release eab148d saved these while it swept, on graphs that now run in other ways.
func TestReleasedCheckpointsFinish(t *testing.T) {
	testkit.Slow(t)
	for topology, way := range map[string]string{"grid": "planes", "rgg": "tables"} {
		stored, err := os.ReadFile(filepath.Join(releaseFolder, "..", "checkpoints", "v1-"+topology+".ckpt"))
		require.NoError(t, err)
		path := filepath.Join(t.TempDir(), "run")
		require.NoError(t, os.WriteFile(path, stored, 0o600))
		finish := func(args ...string) (report struct {
			Way      string
			Messages int64
			Check    struct{ Passed bool }
		}) {
			out, err := exec.CommandContext(t.Context(), "drwbench",
				append(args, "-topology", topology, "-n", "900", "-beta", map[string]string{"grid": "0.03", "rgg": "0.25"}[topology], "-rounds", "200000", "-json")...).Output()
			require.NoError(t, err)
			require.NoError(t, json.Unmarshal(out, &report))
			return report
		}
		resumed := finish("-checkpoint", path)
		assert.Equal(t, way, resumed.Way)
		assert.True(t, resumed.Check.Passed)
		assert.NotEqual(t, finish().Messages, resumed.Messages, "it must resume, not restart")
	}
}

// copyOfStored returns a copy of a folder that a release wrote. The original never changes.
func copyOfStored(t *testing.T, release, name string) string {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join(releaseFolder, release, name))))
	return dir
}

// Each line of a runs.txt has a checkpoint from the middle of a run, the work that the run had
// done by then, and its command. The work is the messages sent, or for a study the packets born.
func TestStoredRunsGoOnFromWhereTheyStopped(t *testing.T) {
	testkit.Slow(t)
	for _, release := range []string{"da53b22", "386315c"} {
		dir := copyOfStored(t, release, "checkpoints")
		runs, err := os.ReadFile(filepath.Join(dir, "runs.txt"))
		require.NoError(t, err)
		for line := range strings.Lines(string(runs)) {
			words := strings.Fields(line)
			t.Run(release+"/"+words[0], func(t *testing.T) {
				done, err := strconv.ParseInt(words[1], 10, 64)
				require.NoError(t, err)
				args := append(words[2:], "-checkpoint", words[0])
				assert.GreaterOrEqual(t, workAfterAMoment(t, dir, args), done, "it must resume, not restart")
				runIn(t, dir, "drwbench", args...) // which fails unless the run ends, and passes any check
			})
		}
	}
}

// The release stored this pair as finished, without asking whether its referee could vouch for it.
func TestAStoredExactPairIsJudgedAnew(t *testing.T) {
	resume := exec.CommandContext(t.Context(), "drwbench", strings.Fields("resistance -graph doubt.txt -source a -sink c -process exact -checkpoint doubt.ckpt")...)
	resume.Dir = copyOfStored(t, "386315c", "checkpoints")
	out, _ := resume.CombinedOutput()
	assert.Equal(t, 3, resume.ProcessState.ExitCode())
	assert.Contains(t, string(out), "does NOT vouch")
}

func workAfterAMoment(t *testing.T, dir string, args []string) int64 {
	moment := exec.CommandContext(t.Context(), "drwbench", append(args, "-json", "-max-time", "1ns")...)
	moment.Dir = dir
	out, _ := moment.Output() // it exits with 3, unless the moment was enough
	var report struct {
		Messages int64
		Rates    []struct{ Packets struct{ Born int64 } }
	}
	require.NoError(t, json.Unmarshal(out, &report))
	work := report.Messages
	for _, rate := range report.Rates {
		work += rate.Packets.Born
	}
	return work
}

func TestStoredCellsOpenAndFinish(t *testing.T) {
	testkit.Slow(t)
	// The rounds of the cells that each release finished, and of those that it left under way.
	// The rivals must end where the release's own unbroken runs did.
	for release, stored := range map[string]struct{ finished, underWay map[string]int64 }{
		"da53b22": {
			map[string]int64{
				"grid.drw.64.1": 2048, "grid.drw-k4.64.1": 1024, "rgg.signed.64.2": 1216, "path.drw.64.1": 0,
				"grid.zouzias.64.1": 5793, "grid.tutunov.64.1": 703, "grid.tutunov-spectrum.64.1": 10,
			},
			map[string]int64{"grid.drw.1024.1": 0, "path.zouzias.128.1": 1763488, "path.tutunov.256.1": 5907},
		},
		"386315c": {
			map[string]int64{
				"grid.drw.64.1": 2048, "rgg.signed.64.2": 1216, "grid.zouzias.64.1": 5793, "grid.tutunov.64.1": 703,
				"grid.zouzias-computed.64.1": 0, "grid.tutunov-computed.64.1": 0, "path.drw-computed.64.1": 0,
			},
			map[string]int64{
				"grid.drw.1024.1": 0, "path.zouzias.128.1": 1763488, "path.tutunov.256.1": 5907,
				"path.drw-computed.1024.1": 0, "grid.zouzias-computed.1024.1": 0,
			},
		},
	} {
		folder := table.Folder(copyOfStored(t, release, "sweep"))
		cells, err := folder.Load()
		require.NoError(t, err)
		rounds := map[string]int64{}
		for _, c := range cells {
			rounds[c.ID.String()] = c.Rounds
		}
		assert.Equal(t, stored.finished, rounds)

		for name, want := range stored.underWay {
			id, err := table.ParseID(name)
			require.NoError(t, err)
			require.FileExists(t, folder.Checkpoint(id))
			runIn(t, ".", "drwbench", "table", "-dir", string(folder), "-cell", name)
			c, err := folder.Read(id)
			require.NoError(t, err)
			assert.True(t, c.Error <= 0.1 && (want == 0 || c.Rounds == want), "%+v", c)
		}
	}
}
