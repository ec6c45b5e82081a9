package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A folder is a place to run shell commands.
type folder struct {
	*testing.T
	path string
}

func newFolder(t *testing.T) folder {
	t.Parallel()
	return folder{t, t.TempDir()}
}

func (f folder) command(line string) *exec.Cmd {
	cmd := exec.CommandContext(f.Context(), "sh", "-c", line)
	cmd.Dir, cmd.Env = f.path, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	return cmd
}

// run returns the exit code of a line and all that it printed.
func (f folder) run(line string) (code int, output string) {
	cmd := f.command(line)
	text, _ := cmd.CombinedOutput()
	return cmd.ProcessState.ExitCode(), string(text)
}

func (f folder) require(want int, line string) (output string) {
	f.Helper()
	code, output := f.run(line)
	require.Equal(f, want, code, "%s\n%s", line, output)
	return output
}

// read returns the text of a file, or nothing if there is none.
func (f folder) read(name string) string {
	text, _ := os.ReadFile(filepath.Join(f.path, name))
	return string(text)
}

func (f folder) write(name, text string) {
	require.NoError(f, os.WriteFile(filepath.Join(f.path, name), []byte(text), 0o600))
}

func (f folder) temps() (all []string) {
	for _, pattern := range []string{".*.drw-temp-*", "cells/.*.drw-temp-*"} {
		names, err := filepath.Glob(filepath.Join(f.path, pattern))
		require.NoError(f, err)
		all = append(all, names...)
	}
	return all
}

func (f folder) await(condition func() bool) {
	require.Eventually(f, condition, time.Minute, time.Millisecond)
}

const smallGrid = "drwbench -topology grid -n 100 -process paper "

func TestFailedSaveKeepsTheResultAndTheCheckpoint(t *testing.T) {
	f := newFolder(t)
	const line = smallGrid + "-eps 0.02 -checkpoint run.ckpt " // long enough for a timer to fire on a busy machine
	f.require(3, line+"-max-time 1ns")
	good := f.read("run.ckpt")
	output := f.require(1, "ulimit -f 1; "+line+"-checkpoint-every 1ms")
	assert.Equal(t, 1, strings.Count(output, "warning: cannot write run.ckpt: file too large"))
	assert.Regexp(t, "check +passed.*\ndrwbench: the checkpoint was not saved", output)
	assert.Regexp(t, "time limit.*; the checkpoint was not saved", f.require(1, "ulimit -f 1; "+line+"-max-time 1ns"))
	assert.Equal(t, good, f.read("run.ckpt"))
	assert.Empty(t, f.temps())
}

func TestClosedPipeCostsNoWork(t *testing.T) {
	f := newFolder(t)
	closed, pipe, err := os.Pipe()
	require.NoError(t, err)
	defer pipe.Close()
	require.NoError(t, closed.Close())
	run := func(line string) int {
		cmd := f.command("exec " + line)
		cmd.Stdout, cmd.Stderr = pipe, pipe
		require.Error(t, cmd.Run())
		return cmd.ProcessState.ExitCode()
	}
	f.require(0, smallGrid+"-out want.csv -currents c.csv")
	assert.Equal(t, 141, run(smallGrid+"-out got.csv -currents -"))
	assert.Equal(t, f.read("want.csv"), f.read("got.csv"))
	assert.Equal(t, 141, run(smallGrid+"-beta 0.1 -rounds 1e15"), "with no other output there is no reason to go on")
}

func TestHangUpStaysIgnored(t *testing.T) {
	f := newFolder(t)
	cmd := f.command("trap '' HUP; exec " + smallGrid + "-beta 0.1 -rounds 1e15 -checkpoint run.ckpt -checkpoint-every 1ms")
	require.NoError(t, cmd.Start())
	for range 3 {
		before := f.read("run.ckpt")
		f.await(func() bool { return f.read("run.ckpt") != before })
		require.NoError(t, cmd.Process.Signal(syscall.SIGHUP))
	}
	require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))
	require.Error(t, cmd.Wait())
	assert.Equal(t, 128+int(syscall.SIGTERM), cmd.ProcessState.ExitCode())
}

func TestNextRunClearsAfterAKill(t *testing.T) {
	f := newFolder(t)
	cmd := f.command("exec drwbench tree -topology cycle -n 300 -method wilson -samples 1e9 -max-time 1h -out trees.csv")
	require.NoError(t, cmd.Start())
	f.await(func() bool {
		temps := f.temps()
		return len(temps) > 0 && len(f.read(filepath.Base(temps[0]))) > 1
	})
	f.require(0, "drwbench graph -topology path -n 2 -out trees.csv")
	require.Len(t, f.temps(), 2, "a file that is being written stays, with its lock")
	require.NoError(t, cmd.Process.Kill())
	require.Error(t, cmd.Wait())
	f.require(0, "drwbench graph -topology path -n 2 -out trees.csv")
	assert.Empty(t, f.temps())
}

func TestOutputNeverReplacesStandardInput(t *testing.T) {
	f := newFolder(t)
	f.write("in.txt", "1 2\n")
	for _, command := range []string{"solve", "resistance", "tree", "graph"} {
		assert.Contains(t, f.require(2, "drwbench "+command+" -graph - -out in.txt < in.txt"), "-graph and -out both name in.txt")
	}
	assert.Equal(t, "1 2\n", f.read("in.txt"))
	assert.Contains(t, f.require(2, "ln -s . here; drwbench -graph in.txt -out x.csv -trace here/x.csv"), "both name")
}

// The limit has passed before the graph is built, let alone planned for.
func TestEveryCallAdvances(t *testing.T) {
	for name, c := range map[string]struct{ line, checkpoint string }{
		"solve":      {smallGrid + "-checkpoint run.ckpt", "run.ckpt"},
		"resistance": {"drwbench resistance -topology grid -n 900 -pairs pairs.txt -checkpoint run.ckpt", "run.ckpt"},
		"packets":    {"drwbench table -dir . -cell grid.drw.1024.1", "cells/grid.drw.1024.1.checkpoint"},
		"gossip":     {"drwbench table -dir . -cell grid.zouzias.4096.1", "cells/grid.zouzias.4096.1.checkpoint"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFolder(t)
			f.write("pairs.txt", "0 899\n1 500\n")
			for range 3 {
				before := f.read(c.checkpoint)
				output := f.require(3, c.line+" -eps 0.01 -max-time 1ns")
				require.NotEqual(t, before, f.read(c.checkpoint))
				require.NotRegexp(t, "cost +0 rounds", output)
			}
		})
	}
}

func TestLongListIsForecast(t *testing.T) {
	f := newFolder(t)
	f.write("pairs.txt", strings.Repeat("0 39\n", 1e6))
	line := "GOMAXPROCS=1 drwbench resistance -topology path -n 40 -eps 0.05 -pairs pairs.txt"
	assert.Regexp(t, "1,000,000 pairs: .* timed sample\n.*not started", f.require(1, line))
}

func TestWorkersOfATableAreCapped(t *testing.T) {
	f := newFolder(t)
	output := f.require(0, "GOMAXPROCS=2 drwbench table -dir . -cell star.drw.16.1 -workers 100000 -json")
	assert.Contains(t, output, fmt.Sprintf("%q: 2,", "workers"))
}
