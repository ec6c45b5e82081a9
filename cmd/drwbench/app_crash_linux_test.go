package main

import (
	"crypto/sha256"
	"flag"
	"math/rand/v2"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/drw/drw/internal/testkit"
)

var crashSeed = flag.Uint64("crash-seed", 1, "the seed of the kills and failed writes")

// clockLines are the lines of a cell that depend on how long it took.
var clockLines = regexp.MustCompile(`"(seconds|sha256)": .*`)

// A run saves as often as it can, and is killed or has its writes cut off, again and again.
func TestRunSurvivesKillsAndFailedWrites(t *testing.T) {
	testkit.Slow(t)
	const files = " -checkpoint run.ckpt -out x.csv"
	for name, c := range map[string]struct{ line, checkpoint, out string }{
		"solve":      {"-topology grid -n 225 -process paper" + files, "run.ckpt", "x.csv"},
		"resistance": {"resistance -topology grid -n 144 -pairs pairs.txt" + files, "run.ckpt", "x.csv"},
		"cell":       {"table -dir . -cell grid.drw.400.1", "cells/grid.drw.400.1.checkpoint", "cells/grid.drw.400.1.json"},
	} {
		t.Run(name, func(t *testing.T) {
			f, calm := newFolder(t), folder{t, t.TempDir()}
			for _, f := range []folder{f, calm} {
				f.write("pairs.txt", "0 143\n5 5\n7 100\n20 21\n")
			}
			calm.require(0, "drwbench "+c.line)
			want := clockLines.ReplaceAllString(calm.read(c.out), "")

			random, failures := rand.New(rand.NewPCG(*crashSeed, uint64(len(name)))), 0
			for round := range 12 {
				temps, saved, out := f.temps(), f.read(c.checkpoint), f.read(c.out)
				if strings.Contains(f.disturb(c.line, c.checkpoint, round%3 == 1, random), "file too large") {
					failures++
				}
				for _, temp := range temps {
					require.NoFileExists(t, temp)
				}
				now := f.read(c.out)
				finished := clockLines.ReplaceAllString(now, "") == want
				marked := strings.Count(now, "\n") == strings.Count(want, "\n") && strings.Contains(now, ",false\n") && strings.Contains(now, ",converged\n")
				require.True(t, now == out || finished || marked, "round %d left\n%s", round, now)
				if now := f.read(c.checkpoint); now != saved && !(finished && now == "") {
					body, sum := now[:len(now)-sha256.Size], now[len(now)-sha256.Size:]
					require.Equal(t, sha256.Sum256([]byte(body)), [sha256.Size]byte([]byte(sum)))
				}
			}
			assert.Positive(t, failures)
			f.require(0, "drwbench "+c.line)
			assert.Equal(t, want, clockLines.ReplaceAllString(f.read(c.out), ""))
			assert.Empty(t, f.temps())
		})
	}
}

// disturb starts a run and, once it has saved, stops it at a random moment. Before
// that it may limit the size of its files at random, as a disk that fills up would.
func (f folder) disturb(line, checkpoint string, fillDisk bool, random *rand.Rand) (output string) {
	var printed strings.Builder
	before, cmd := f.read(checkpoint), f.command("exec drwbench "+line+" -checkpoint-every 1ns")
	cmd.Stdout, cmd.Stderr = &printed, &printed
	require.NoError(f, cmd.Start())
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	f.await(func() bool { return f.read(checkpoint) != before || len(ended) > 0 })
	time.Sleep(time.Duration(random.IntN(5e6)))

	signal := []syscall.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGKILL, syscall.SIGINT, syscall.SIGHUP}[random.IntN(5)]
	size := uint64(float64(len(before)) * random.Float64())
	if fillDisk && len(ended) == 0 {
		_ = unix.Prlimit(cmd.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: size, Max: size}, nil) // it may just have ended
		signal = syscall.SIGTERM
	}
	_ = cmd.Process.Signal(signal) // likewise
	<-ended
	return printed.String()
}
