package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWorktreeHasAVersion(t *testing.T) {
	for _, tool := range []string{"git", "make"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(err)
		}
	}
	run := func(args ...string) string {
		out, err := exec.Command(args[0], args[1:]...).CombinedOutput()
		require.NoError(t, err, "%s", out)
		return strings.TrimSpace(string(out))
	}
	makefile, err := filepath.Abs("../../Makefile")
	require.NoError(t, err)
	t.Chdir(t.TempDir())
	assert.Equal(t, unknownVersion, checkedOut("."))
	run("git", "init")
	run("git", "-c", "user.name=a", "-c", "user.email=a@example.com", "-c", "commit.gpgsign=false", "commit", "--allow-empty", "-m", "a")
	run("git", "worktree", "add", "tree")
	head := run("git", "rev-parse", "HEAD")[:12]

	for _, step := range []struct{ file, want string }{{"cell.json", head}, {"new.go", head + "+dirty"}} {
		require.NoError(t, os.WriteFile(filepath.Join("tree", step.file), nil, 0o666))
		assert.Equal(t, step.want, checkedOut("tree"))
		assert.Contains(t, run("make", "-n", "-C", "tree", "-f", makefile, "build"), "main.commit="+step.want+"'")
	}
}
