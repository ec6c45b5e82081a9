//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

// A run is stopped by each signal in turn, as soon as it has saved some new work,
// and resumed with other workers and another kernel.
func TestSignalsLoseNothing(t *testing.T) {
	testkit.Slow(t)
	for _, process := range []string{"paper", "signed"} {
		t.Run(process, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			saved, out := filepath.Join(dir, "run.ckpt"), filepath.Join(dir, "x.csv")
			args := []string{"-topology", "rgg", "-n", "9000", "-process", process, "-beta", "0.25", "-rounds", "1e5"}
			want, err := exec.Command("drwbench", append(args, "-out", "-")...).Output()
			require.NoError(t, err)

			args = append(args, "-out", out, "-checkpoint", saved, "-checkpoint-every", "5ms")
			for i, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL, syscall.SIGTERM, syscall.SIGHUP} {
				before, _ := os.ReadFile(saved)
				cmd := exec.Command("drwbench", slices.Concat(args, [][]string{{"-workers", "1"}, {"-kernel", "go"}, {"-workers", "2"}, nil}[i])...)
				require.NoError(t, cmd.Start())
				require.Eventually(t, func() bool {
					now, _ := os.ReadFile(saved)
					return !bytes.Equal(before, now)
				}, time.Minute, time.Millisecond)
				require.NoError(t, cmd.Process.Signal(signal))
				require.Error(t, cmd.Wait())
				if signal != syscall.SIGKILL {
					assert.Equal(t, 128+int(signal), cmd.ProcessState.ExitCode())
					require.NoError(t, os.Remove(out), "the estimate so far is written")
				}
			}
			require.NoError(t, exec.Command("drwbench", args...).Run())
			got, err := os.ReadFile(out)
			require.NoError(t, err)
			assert.True(t, bytes.Equal(want, got))
		})
	}
}
