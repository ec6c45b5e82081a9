package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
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
		"simulate -topology complete -n 4e5 -load 0.5 -burn-in 0 -rounds 20 -seeds 2",
		"tree -topology grid -n 1e6 -method wilson",
	} {
		t.Run(line, func(t *testing.T) {
			f := newFolder(t)
			found := refusal.FindStringSubmatch(f.require(1, "GOMEMLIMIT=30000000 drwbench "+line))
			require.NotNil(t, found)
			f.requirePeakNear(found[1], "drwbench "+line)
		})
	}
}

func TestEstimateOfMemoryCoversManyComponents(t *testing.T) {
	testkit.Slow(t)
	f := newFolder(t)
	var edges, b strings.Builder
	for u := 0; u < 30_000; u += 3 {
		fmt.Fprintf(&edges, "%d %d\n%d %d\n", u, u+1, u+1, u+2)
		fmt.Fprintf(&b, "%d 1\n%d -1\n", u, u+2)
	}
	f.write("paths.txt", edges.String())
	f.write("b.txt", b.String())
	const line = "drwbench -graph paths.txt -b b.txt -beta 0.25 -rounds 8"
	found := regexp.MustCompile(`needs about ([\d.]+) MB`).FindStringSubmatch(f.require(1, "GOMEMLIMIT=80000000 "+line))
	require.NotNil(t, found)
	f.requirePeakNear(found[1], line)
}

func TestTooManyNodesAreRefused(t *testing.T) {
	f := newFolder(t)
	output := f.require(1, "seq 0 9999 > nodes.txt; GOMEMLIMIT=1GiB drwbench resistance -topology grid -n 1e4 -nodes nodes.txt")
	assert.Contains(t, output, "10,000 nodes make 49,995,000 pairs, so this run needs about")
}

func TestLimitsOfMemoryAreSeen(t *testing.T) {
	testkit.Slow(t)
	f := newFolder(t)
	for _, command := range []string{"solve", "simulate", "resistance", "tree", "speed", "graph"} {
		output := f.require(1, "ulimit -v 4000000; drwbench "+command+" -topology grid -n 1e8")
		assert.Regexp(t, `needs about [\d.]+ GB of memory and .* by the address-space limit \(ulimit -v\) of 4.1 GB`, output)
	}
	assert.Contains(t, f.require(1, "ulimit -d 1000000; drwbench -topology grid -n 1e7"), "the data limit")
	assert.Contains(t, f.require(1, "GOMEMLIMIT=100MiB drwbench table -dir . -cell grid.drw.1000000.1"), "cell grid.drw.1000000.1 needs about")

	f.write("sparse.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n200000 200000 1\n2 1\n")
	assert.Regexp(t, refusal, f.require(1, "GOMEMLIMIT=30000000 drwbench -graph sparse.mtx"))
}

// requirePeakNear runs a line, whose peak must lie between an estimate, in MB, and half of it.
func (f folder) requirePeakNear(megabytes, line string) {
	estimate, err := strconv.ParseFloat(megabytes, 64)
	require.NoError(f, err)
	cmd := f.command("GOGC= " + line)
	require.NoError(f, cmd.Run())
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
	assert.True(f, peak <= estimate && estimate <= 2*peak, "the estimate is %g MB and the peak %g", estimate, peak)
}
