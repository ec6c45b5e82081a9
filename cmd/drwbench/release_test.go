package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

var (
	released = flag.String("released", "", "describe this `binary` in testdata/release")
	release  = flag.String("release", "", "the `commit` that it was built from")
)

var releaseFolder = filepath.Join("..", "..", "testdata", "release")

// releases returns the commits that have a folder there.
func releases(t *testing.T) (commits []string) {
	folders, err := os.ReadDir(releaseFolder)
	require.NoError(t, err)
	require.NotEmpty(t, folders)
	for _, folder := range folders {
		commits = append(commits, folder.Name())
	}
	return commits
}

// replays are commands that between them write every report and every CSV file.
var replays = []string{
	"solve -topology grid -n 16 -out x.csv -currents currents.csv -trace trace.csv",
	"solve -topology path -n 3000 -process paper -max-time 1ms",
	"resistance -topology cycle -n 6 -out resistances.csv",
	"tree -topology grid -n 16 -phi 0.5 -samples 3 -out trees.csv -frequencies edges.csv",
	"simulate -topology grid -n 16 -load 0.5 -rounds 1000 -delays -out rates.csv -nodes-out nodes.csv -histogram lengths.csv",
	"graph -topology rgg -n 50",
	"speed -topology grid -n 100 -trials 1 -trial-time 1ms",
	"table -dir sweep -quick -topologies complete -max-n 64 -seeds 2 -out rows.csv",
	"table -dir sweep -cell grid.drw.16.1",
	"table -dir capacities -capacities -topologies star -max-n 16 -seeds 1",
}

// changedDefaults turns a promise into the one that has replaced it, as CHANGELOG.md says.
var changedDefaults = strings.NewReplacer(
	"-weights is by default conductance", "-weights is by default auto",
	"-method is by default shortcut", "-method takes shortcut",
	"-directions is by default equal", "-directions is by default auto",
)

// withdrawn matches the promises that CHANGELOG.md takes back.
var withdrawn = regexp.MustCompile(`^table field \.extrapolations`)

// A script written against any release finds every flag, word, default, JSON field
// and CSV column where it was.
func TestReleasedInterfaceIsKept(t *testing.T) {
	testkit.Slow(t)
	if *released != "" {
		lines := strings.Join(interfaceOf(t, *released), "\n") + "\n"
		require.NoError(t, os.WriteFile(filepath.Join(releaseFolder, *release, "interface.txt"), []byte(lines), 0o666))
	}
	present := interfaceOf(t, "drwbench")
	for _, release := range releases(t) {
		promised, err := os.ReadFile(filepath.Join(releaseFolder, release, "interface.txt"))
		require.NoError(t, err)
		for line := range strings.Lines(string(promised)) {
			kept := slices.Contains(present, changedDefaults.Replace(strings.TrimSpace(line)))
			assert.True(t, kept || withdrawn.MatchString(line), "lost since %s: %s", release, line)
		}
	}
}

var (
	flagHelp    = regexp.MustCompile(`(?m)^  (-\S+) ?(.*)((?:\n    \t.*)+)`)
	flagDefault = regexp.MustCompile(`\(default ([^ ]+)\)$`)
)

// interfaceOf runs a program and returns a line for each thing that a script could rely on.
func interfaceOf(t *testing.T, program string) (lines []string) {
	dir := t.TempDir()
	run := func(args string) []byte {
		cmd := exec.CommandContext(t.Context(), program, strings.Fields(args)...)
		cmd.Dir = dir
		out, _ := cmd.Output() // a failure shows as lost lines
		return out
	}
	for _, replay := range replays {
		command, _, _ := strings.Cut(replay, " ")
		for _, help := range flagHelp.FindAllStringSubmatch(string(run(command+" -h")), -1) {
			name := command + " flag " + help[1]
			lines = append(lines, name)
			if value := flagDefault.FindStringSubmatch(help[3]); value != nil {
				lines = append(lines, name+" is by default "+value[1])
			}
			if words := strings.Split(help[2], "|"); len(words) > 1 {
				for _, word := range words {
					lines = append(lines, name+" takes "+word)
				}
			}
		}
		if strings.HasPrefix(string(run(command+" -version")), "drwbench ") { // which only the overview lists
			lines = append(lines, command+" flag -version")
		}
		lines = appendFields(lines, command+" field ", run(replay+" -json"))
	}
	for _, pattern := range []string{"*.csv", "sweep/*.csv"} {
		paths, err := filepath.Glob(filepath.Join(dir, pattern))
		require.NoError(t, err)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			header, _, _ := strings.Cut(string(text), "\n")
			for i, column := range strings.Split(header, ",") {
				lines = append(lines, fmt.Sprint(filepath.Base(path), " column ", i+1, " is ", column))
			}
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// appendFields adds the path and the kind of each value in some JSON that is not null.
func appendFields(lines []string, path string, value json.RawMessage) []string {
	var object map[string]json.RawMessage
	var list []json.RawMessage
	switch {
	case len(value) == 0 || value[0] == 'n':
	case json.Unmarshal(value, &object) == nil:
		for name, inner := range object {
			lines = appendFields(lines, path+"."+name, inner)
		}
	case json.Unmarshal(value, &list) == nil:
		for _, inner := range list {
			lines = appendFields(lines, path+"[]", inner)
		}
	case value[0] == '"':
		return append(lines, path+" is text")
	case value[0] == 't' || value[0] == 'f':
		return append(lines, path+" is true or false")
	default:
		return append(lines, path+" is a number")
	}
	return lines
}
