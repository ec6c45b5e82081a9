package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The first run waits for its graph on standard input, so it has the checkpoint before any work.
func TestASecondRunIsRefusedUntilTheFirstIsKilled(t *testing.T) {
	dir := t.TempDir()
	drwbench := func(args ...string) *exec.Cmd {
		return exec.CommandContext(t.Context(), "drwbench", append(args, "-checkpoint", filepath.Join(dir, "run.ckpt"))...)
	}
	first := drwbench("-graph", "-")
	edges, err := first.StdinPipe()
	require.NoError(t, err)
	require.NoError(t, first.Start())
	_, err = edges.Write(bytes.Repeat([]byte("1 2\n"), 1<<18)) // more than a pipe holds, so it is reading
	require.NoError(t, err)

	for _, command := range []string{"solve", "resistance"} {
		second := drwbench(command, "-graph", "absent.txt", "-seed", "2")
		output, _ := second.CombinedOutput()
		assert.Equal(t, exitFailure, second.ProcessState.ExitCode())
		assert.Contains(t, string(output), "run.ckpt is in use by another run")
	}
	require.NoError(t, first.Process.Kill())
	require.Error(t, first.Wait())
	output, err := drwbench("-topology", "path", "-n", "3").CombinedOutput()
	require.NoError(t, err, "%s", output)
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, left, 1)
}
