package main

import (
	"regexp"
	"strconv"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

var refusal = regexp.MustCompile(`this run needs about ([\d.]+) MB of memory and 30 MB is available, by GOMEMLIMIT`)

func TestEstimateOfMemoryIsWithinTwiceThePeak(t *testing.T) {
	testkit.Slow(t)
	for _, line := range []string{
		"-topology complete -n 4e5 -beta 0.1 -rounds 100",
		"-topology path -n 4e5 -process exact",
		"resistance -topology hypercube -n 262144 -beta 0.1 -rounds 100",
		"tree -topology grid -n 1e6 -method wilson",
	} {
		t.Run(line, func(t *testing.T) {
			f := newFolder(t)
			found := refusal.FindStringSubmatch(f.require(1, "GOMEMLIMIT=30000000 drwbench "+line))
			require.NotNil(t, found)
			estimate, err := strconv.ParseFloat(found[1], 64)
			require.NoError(t, err)
			cmd := f.command("GOGC= drwbench " + line)
			require.NoError(t, cmd.Run())
			peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
			assert.True(t, peak <= estimate && estimate <= 2*peak, "the estimate is %g MB and the peak %g", estimate, peak)
		})
	}
}

func TestLimitsOfMemoryAreSeen(t *testing.T) {
	testkit.Slow(t)
	f := newFolder(t)
	for _, command := range []string{"solve", "resistance", "tree", "speed", "graph"} {
		output := f.require(1, "ulimit -v 4000000; drwbench "+command+" -topology grid -n 1e8")
		assert.Regexp(t, `needs about [\d.]+ GB of memory and .* by the address-space limit \(ulimit -v\) of 4.1 GB`, output)
	}
	assert.Contains(t, f.require(1, "ulimit -d 1000000; drwbench -topology grid -n 1e7"), "the data limit")
	assert.Contains(t, f.require(1, "GOMEMLIMIT=100MiB drwbench table -dir . -cell grid.drw.1000000.1"), "cell grid.drw.1000000.1 needs about")

	f.write("sparse.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n200000 200000 1\n2 1\n")
	assert.Regexp(t, refusal, f.require(1, "GOMEMLIMIT=30000000 drwbench -graph sparse.mtx"))
}
