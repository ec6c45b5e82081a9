package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

// page returns a file of the manual, named from the module's root.
func page(t *testing.T, name string) string {
	testkit.Slow(t)
	text, err := os.ReadFile(filepath.Join("..", "..", name))
	require.NoError(t, err)
	return string(text)
}

func runIn(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "%v: %s", args, output)
	return string(output)
}

func TestReadmeCommandsRunAtASmallSize(t *testing.T) {
	t.Parallel()
	smaller := strings.NewReplacer("-n 1e6", "-n 500", "-n 1024", "-n 100", "-n 300", "-n 20 -rounds 500", "-quick", "-quick -max-n 32 -seeds 1", "speed", "speed -trial-time 1ms")
	commands := regexp.MustCompile(`(?m)^drwbench ([^#\n]*)`).FindAllStringSubmatch(page(t, "README.md"), -1)
	require.NotEmpty(t, commands)
	dir := t.TempDir()
	for _, command := range commands {
		runIn(t, dir, "drwbench", strings.Fields(smaller.Replace(command[1]))...)
	}
	for _, name := range []string{"x.csv", "run.png", "sensors.svg", "trees.csv", "quick/table.md"} {
		assert.FileExists(t, filepath.Join(dir, name))
	}
}

func TestTheGuidesProgramsRunInAnotherModule(t *testing.T) {
	t.Parallel()
	programs := regexp.MustCompile("(?s)```go\n(.*?)// Output:\n(.*?)```").FindAllStringSubmatch(page(t, "docs/go.md"), -1)
	require.Len(t, programs, strings.Count(page(t, "docs/go.md"), "```go"))
	require.NotEmpty(t, programs)
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	dir := t.TempDir()
	runIn(t, dir, "go", "mod", "init", "example.com/study")
	runIn(t, dir, "go", "work", "init", ".", root)
	for _, program := range programs {
		require.NoError(t, os.WriteFile(filepath.Join(dir, "main.go"), []byte(program[1]), 0o600))
		assert.Equal(t, strings.ReplaceAll(program[2], "// ", ""), runIn(t, dir, "go", "run", "."))
	}
}
